using System.Runtime.CompilerServices;
using Wavemend;

// Programs that were compiled against version 0.1.0 look for this type here.
[assembly: TypeForwardedTo(typeof(InvalidInputException))]
