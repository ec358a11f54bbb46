using System.Threading;

namespace Onsetry.Core
{
    /// <summary>The token that a client shows, and the one certificate that it accepts. Thread-safe.</summary>
    public sealed class Credentials
    {
        private volatile string? token;
        private string? certificateSha256;
        private volatile bool sawOtherCertificate;

        /// <summary>Null before pairing, and on loopback.</summary>
        public string? Token
        {
            get => token;
            set => token = value;
        }

        /// <summary>Null accepts the next certificate that is shown, and pins it.</summary>
        public string? CertificateSha256
        {
            get => Volatile.Read(ref certificateSha256);
            set => Volatile.Write(ref certificateSha256, value);
        }

        /// <summary>Whether the last certificate that was shown was refused.</summary>
        public bool SawOtherCertificate => sawOtherCertificate;

        /// <summary>Judges a server's certificate, given as DER.</summary>
        public bool Accepts(byte[] certificate)
        {
            string shown = Hex.Sha256(certificate);
            bool accepted = (Interlocked.CompareExchange(ref certificateSha256, shown, null) ?? shown) == shown;
            sawOtherCertificate = !accepted;
            return accepted;
        }
    }
}
