using System;
using System.IO;
using System.Linq;
using System.Text;

namespace Onsetry.Core
{
    /// <summary>
    /// Reads where the server is, as people type it. Mistakes are a <see cref="FormatException"/> that gives the fix.
    /// </summary>
    public static class ServerAddress
    {
        /// <summary>This machine, or the one at the other end of a USB cable after adb reverse.</summary>
        public const string Local = "127.0.0.1:7460";

        public const string FileName = "onsetry.txt";
        private const int DefaultPort = 7460;
        private const string Example = "such as 192.168.1.20 or lab-pc:7460";

        /// <summary>With no scheme, loopback gets plain HTTP and any other host TLS, as the server demands.</summary>
        public static Uri Parse(string text, string place)
        {
            string typed = text.Trim().Trim('"', '\'', '“', '”').Trim();
            int schemeEnd = typed.IndexOf("://", StringComparison.Ordinal);
            string scheme = schemeEnd < 0 ? "" : typed[..schemeEnd].ToLowerInvariant();
            string authority = (schemeEnd < 0 ? typed : typed[(schemeEnd + 3)..]).TrimEnd('/');

            // A scheme with no default port tells a typed port from none.
            if (
                scheme is not ("" or "http" or "https")
                || !Uri.TryCreate("onsetry://" + authority, UriKind.Absolute, out Uri uri)
                || uri.Host.Length == 0
                || uri.Port == 0
                || authority.IndexOfAny(new[] { '/', '?', '@', ' ', ',' }) >= 0
                || IsMistypedNumber(authority.Split(':')[0])
            )
            {
                throw new FormatException($"{place}: \"{typed}\" is not a server's address. Give one {Example}.");
            }

            return new UriBuilder(
                scheme.Length > 0 ? scheme
                    : uri.IsLoopback ? "http"
                    : "https",
                uri.Host,
                uri.Port < 0 ? DefaultPort : uri.Port
            ).Uri;
        }

        /// <summary>
        /// Reads a file with the line "server: ADDRESS", and optionally "version: 1" and comments after #.
        /// </summary>
        public static Uri Read(string file)
        {
            Uri? server = null;
            string[] lines = Decode(File.ReadAllBytes(file)).Replace("\r\n", "\n").Split('\n', '\r');
            for (int index = 0; index < lines.Length; index++)
            {
                string place = $"{file}, line {index + 1}";
                string line = lines[index].Split('#')[0].Trim();
                string[] parts = line.Split(new[] { ':', '=' }, 2);
                switch (parts[0].Trim().ToLowerInvariant())
                {
                    case "" when line.Length == 0:
                    case "version" when parts.Length == 2 && parts[1].Trim() == "1":
                        break;
                    case "version":
                        throw new FormatException(
                            $"{place}: \"{line}\" is not a version that this package reads. Use \"version: 1\", or update the package."
                        );
                    case "server" when parts.Length == 2:
                        server =
                            server == null
                                ? Parse(parts[1], place)
                                : throw new FormatException($"{place}: the server is given twice. Keep one line.");
                        break;
                    default:
                        throw new FormatException(
                            $"{place}: \"{line}\" is not a setting. Write \"server: ADDRESS\", with an address {Example}."
                        );
                }
            }

            return server
                ?? throw new FormatException(
                    $"{file} names no server. Add \"server: ADDRESS\", with an address {Example}."
                );
        }

        /// <summary>The system would read 192.168.1 as 192.168.0.1, and 020 as 16, which is somebody else.</summary>
        private static bool IsMistypedNumber(string host) =>
            host.All(letter => letter == '.' || char.IsDigit(letter))
            && (
                host.Split('.').Length != 4
                || !host.Split('.').All(part => byte.TryParse(part, out _) && (part == "0" || part[0] != '0'))
            );

        private static string Decode(byte[] bytes)
        {
            // UTF-16 with no byte order mark gives itself away by its zeros.
            Encoding guess =
                bytes.Length < 2 ? Encoding.UTF8
                : bytes[0] == 0 ? Encoding.BigEndianUnicode
                : bytes[1] == 0 ? Encoding.Unicode
                : Encoding.UTF8;
            using var reader = new StreamReader(new MemoryStream(bytes), guess, detectEncodingFromByteOrderMarks: true);
            return reader.ReadToEnd();
        }
    }
}
