using System;
using System.Globalization;
using System.IO;
using System.Threading;
using System.Threading.Tasks;
using Onsetry.V1;
using Task = System.Threading.Tasks.Task;

namespace Onsetry.Core
{
    /// <summary>
    /// Gets a client let in over TLS with no typing, and keeps its token and the server's
    /// certificate in a file for each server and role. Used by one <see cref="Link"/>'s probe loop.
    /// </summary>
    public sealed class Pairing
    {
        private const string FormatLine = "onsetry pairing 1";

        private readonly Credentials credentials;
        private readonly Role role;
        private readonly string device;
        private readonly string file;

        // Outlives a lost call, or the experimenter would approve a code that the client has dropped.
        private CheckPairingRequest? pending;

        public Pairing(Uri server, Role role, string device, string folder, Credentials credentials)
        {
            this.credentials = credentials;
            this.role = role;
            this.device = device;
            file = Path.Combine(folder, $"onsetry-pairing-{Hex.Sha256($"{server.Authority} {role}")[..12]}.txt");
            Load();
        }

        public bool IsPaired => credentials.Token != null;

        /// <summary>The six digits that both the headset and the console show.</summary>
        public static string Code(string certificateSha256, string pairingId, string token)
        {
            uint number = uint.Parse(
                Hex.Sha256($"{certificateSha256}:{pairingId}:{token}")[..8],
                NumberStyles.HexNumber,
                CultureInfo.InvariantCulture
            );
            return (number % 1_000_000).ToString("000 000", CultureInfo.InvariantCulture);
        }

        /// <summary>After a failure, call it again: it goes on with the same code while the server knows it.</summary>
        internal async Task PairAsync(ITransport transport, Action<string> show, CancellationToken cancel)
        {
            CheckPairingRequest check = pending ?? await RequestAsync(transport, cancel).ConfigureAwait(false);

            // The certificate in a response could come from anybody. The connection's own counts.
            string certificate =
                credentials.CertificateSha256
                ?? throw new RpcException(
                    RpcStatus.Internal,
                    "Cannot pair: the HTTP handler never showed the server's certificate to Credentials.Accepts."
                );
            pending = check;
            while (!(await transport.AskAsync(Api.CheckPairing, check, cancel).ConfigureAwait(false)).Approved)
            {
                show(Code(certificate, check.PairingId, check.Token));
                await Task.Delay(1000, cancel).ConfigureAwait(false);
            }

            (credentials.Token, pending) = (check.Token, null);
            Directory.CreateDirectory(Path.GetDirectoryName(file));
            File.WriteAllLines(file, new[] { FormatLine, certificate, check.Token });
        }

        /// <summary>
        /// Puts a failed call in words. A token or code that the server has turned down is dropped, and the pin kept.
        /// </summary>
        internal string Explain(RpcException error)
        {
            if (credentials.SawOtherCertificate)
            {
                return $"This is not the server that this device knows: its certificate differs. If that is as it should be, delete {file} and start again.";
            }

            if (error.Status == RpcStatus.Unauthenticated)
            {
                credentials.Token = null;
            }
            else if (error.Status == RpcStatus.NotFound)
            {
                pending = null;
            }

            return error.Message;
        }

        private async Task<CheckPairingRequest> RequestAsync(ITransport transport, CancellationToken cancel)
        {
            string token = Hex.Random(32);
            var request = new RequestPairingRequest
            {
                Device = device,
                Role = role,
                TokenSha256 = Hex.Sha256(token),
            };
            RequestPairingResponse begun = await transport
                .AskAsync(Api.RequestPairing, request, cancel)
                .ConfigureAwait(false);
            return new CheckPairingRequest { PairingId = begun.PairingId, Token = token };
        }

        private void Load()
        {
            // A file that was cut short is as good as none: the device pairs again.
            string[] lines = File.Exists(file) ? File.ReadAllLines(file) : Array.Empty<string>();
            if (lines.Length == 3 && lines[0] == FormatLine && lines[1].Length == 64 && lines[2].Length == 64)
            {
                (credentials.CertificateSha256, credentials.Token) = (lines[1], lines[2]);
            }
        }
    }
}
