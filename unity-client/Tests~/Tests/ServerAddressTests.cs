using System;
using System.IO;
using System.Text;
using NUnit.Framework;
using Onsetry.Core;

namespace Onsetry.Tests
{
    public sealed class ServerAddressTests
    {
        [TestCase("127.0.0.1", "http://127.0.0.1:7460/")]
        [TestCase(" localhost:80 ", "http://localhost/")]
        [TestCase("[::1]:9", "http://[::1]:9/")]
        [TestCase("192.168.1.20", "https://192.168.1.20:7460/")]
        [TestCase("\"Lab-PC:8000\"", "https://lab-pc:8000/")]
        [TestCase("HTTPS://127.0.0.1:7460/", "https://127.0.0.1:7460/")]
        public void OnlyLoopbackGoesWithoutTls(string typed, string meant) =>
            Assert.That(ServerAddress.Parse(typed, "here").ToString(), Is.EqualTo(meant));

        [TestCase("")]
        [TestCase("192.168.1")]
        [TestCase("192.168.1.300")]
        [TestCase("192.168.01.020")]
        [TestCase("192,168,1,20")]
        [TestCase("lab pc")]
        [TestCase("lab-pc:99999")]
        [TestCase("ftp://lab-pc")]
        [TestCase("lab-pc/console")]
        public void AMistakeIsRefusedWithItsPlaceAndAnExample(string typed) =>
            Assert.That(
                Assert.Throws<FormatException>(() => ServerAddress.Parse(typed, "here")).Message,
                Is.StringStarting($"here: \"{typed}\"").And.StringContaining("such as")
            );

        [Test]
        public void TheFileReadsAlikeHoweverItWasSaved(
            [Values("utf-8", "utf-16", "utf-16BE")] string name,
            [Values(true, false)] bool marked,
            [Values("\n", "\r\n", "\r")] string lineEnd
        )
        {
            string text =
                (marked ? "\uFEFF" : "")
                + "# Raum Süd\n\nversion: 1\n  Server = lab-pc:9\u00A0 # ours\n".Replace("\n", lineEnd);
            Assert.That(Read(Encoding.GetEncoding(name).GetBytes(text)).Authority, Is.EqualTo("lab-pc:9"));
        }

        [TestCase("# nothing", "names no server")]
        [TestCase("sever: lab-pc", "line 1: \"sever: lab-pc\" is not a setting")]
        [TestCase("server: a\nserver: b", "line 2: the server is given twice")]
        [TestCase("version: 2\nserver: a", "update the package")]
        public void AMistakeInTheFileIsNamed(string text, string message) =>
            Assert.That(
                Assert.Throws<FormatException>(() => Read(Encoding.UTF8.GetBytes(text))).Message,
                Is.StringContaining(message)
            );

        private static Uri Read(byte[] bytes)
        {
            string file = Path.GetTempFileName();
            try
            {
                File.WriteAllBytes(file, bytes);
                return ServerAddress.Read(file);
            }
            finally
            {
                File.Delete(file);
            }
        }
    }
}
