using System.ComponentModel.DataAnnotations;
using Amazon;
using Amazon.Runtime;
using Amazon.S3;

namespace Wavemend.Runtime.Storage;

/// <summary>How to reach a store that is named <c>s3://bucket/prefix</c>.</summary>
internal sealed record S3Settings
{
    /// <summary>The SDK smooths over a dropped connection. Longer outages belong to the workers' own retries, which are counted.</summary>
    private const int SdkRetries = 1;

    /// <summary>The server, if it is not Amazon's.</summary>
    [RegularExpression(@"https?://[^/@\s]+/?", ErrorMessage = "Give http://host:port or https://host:port.")]
    public string? Endpoint { get; init; }

    /// <summary>The bucket's region. Servers that have no regions accept the default.</summary>
    [RegularExpression("[a-z0-9-]+", ErrorMessage = "Give a region such as eu-west-1.")]
    public string Region { get; init; } = "us-east-1";

    /// <summary>A file with the access key's id. Without the two files, the AWS SDK looks for credentials in its usual places.</summary>
    public string? AccessKeyFile { get; init; }

    public string? SecretKeyFile { get; init; }

    /// <summary>Makes a client. This reads the key files and sends nothing.</summary>
    /// <param name="folder">Where relative paths count from.</param>
    public AmazonS3Client CreateClient(string folder)
    {
        var config = new AmazonS3Config
        {
            MaxErrorRetry = SdkRetries,

            // Not every server knows the SDK's newer checksums, and each object carries one of ours.
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };
        if (Endpoint is null)
        {
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(Region);
        }
        else
        {
            (config.ServiceURL, config.AuthenticationRegion, config.ForcePathStyle) = (Endpoint, Region, true);
        }

        return AccessKeyFile is null && SecretKeyFile is null
            ? new(config)
            : new(Key("s3.access_key_file", folder, AccessKeyFile), Key("s3.secret_key_file", folder, SecretKeyFile), config);
    }

    private static string Key(string field, string folder, string? file)
    {
        try
        {
            var key = file is null ? "" : File.ReadAllText(Path.Combine(folder, file)).Trim();
            return key != "" ? key : throw new InvalidInputException(field, "it gives no key", "Name two files, with one key in each.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(field, "the file cannot be read", "Give the path of a file that holds the key.");
        }
    }
}
