using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Wavemend.Cli.Results.Page;

/// <summary>
/// Markup, written as an interpolated string. Every string placed in it is escaped, so users' text cannot become markup by oversight.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder markup = new(literalLength + formattedCount);

    public static Html Of(Html markup) => markup;

    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted(string? text) => markup.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(Html? part) => markup.Append(part?.markup);

    public void AppendFormatted(IEnumerable<Html> parts) => markup.AppendJoin('\n', parts);

    public override string ToString() => markup.ToString();
}
