using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Net;
using System.Net.Http;
using System.Text;
using System.Threading;
using System.Threading.Tasks;
using Google.Protobuf;
using NUnit.Framework;
using Onsetry.Core;

namespace Onsetry.Tests
{
    /// <summary>The transport on a handler of the test's own, which hands over its body a byte at a time.</summary>
    public sealed class TransportTests
    {
        private static readonly byte[] Message = Frame(0, new V1.FollowCuesResponse { Sequence = 300 }.ToByteArray());

        private readonly List<uint> received = new();
        private Canned handler = null!;

        [Test]
        public void MessagesAreFramedBothWaysAndTheTokenIsSent()
        {
            Assert.That(Call(Message.Concat(Message).Concat(Trailers("grpc-status: 0\r\n"))), Is.Null);
            Assert.That(received, Is.EqualTo(new[] { 300, 300 }));
            Assert.That(
                handler.Sent,
                Is.EqualTo("http://127.0.0.1:1/onsetry.v1.StageService/FollowCues Bearer secret 00-00-00-00-02-10-07")
            );
        }

        [Test]
        public void AFailureKeepsItsStatusAndItsWords()
        {
            RpcException error = Call(
                Message.Concat(Trailers("Grpc-Message: Gr%C3%B6%C3%9Fe: 5%25\r\nGrpc-Status:5\r\n"))
            )!;
            Assert.That(
                (error.Status, error.Message, received.Count),
                Is.EqualTo((RpcStatus.NotFound, "Größe: 5%", 1))
            );
        }

        [Test]
        public void ABodyThatIsCutAnywhereIsABrokenConnection()
        {
            byte[] whole = Message.Concat(Trailers("grpc-status:0")).ToArray();
            Assert.That(
                Enumerable.Range(0, whole.Length).Select(length => Call(whole.Take(length))?.Status),
                Is.All.EqualTo(RpcStatus.Unavailable)
            );
        }

        [Test]
        public void ALengthDecidesNoAllocation() =>
            Assert.That(
                Call(new byte[] { 0, 0xFF, 0xFF, 0xFF, 0xFF })!.Message,
                Is.StringContaining("4294967295 bytes").And.StringContaining("4194304")
            );

        [Test]
        public void AWebPageIsNotTakenForTheServer() =>
            Assert.That(
                Call(Encoding.ASCII.GetBytes("<html>"), "text/html")!.Message,
                Is.StringContaining("does not seem to be an Onsetry server")
            );

        [Test]
        public void AServerThatFallsSilentIsGivenUp() =>
            Assert.That(
                Call(Message, hangs: true)!.Message,
                Is.EqualTo("Cannot reach 127.0.0.1:1: it does not answer.")
            );

        [Test]
        public void ARequestThatNeverEndsIsGivenUp()
        {
            using var transport = new GrpcWebTransport(new Uri("http://127.0.0.1:1"), new Credentials(), new Deaf());
            Task call = transport.AskAsync(
                Api.Probe,
                new V1.ProbeRequest(),
                CancellationToken.None,
                TimeSpan.FromSeconds(0.05)
            );
            Task.WhenAny(call, Task.Delay(TimeSpan.FromMinutes(1))).Wait();
            Assert.That(call.Exception?.InnerException.Message, Is.StringEnding("it does not answer."));
        }

        [Test]
        public void TheHandlerSetsNoTimeLimitOfItsOwnOnALongTraining()
        {
            using var direct = new DirectHandler(new Credentials());
            using var request = new HttpRequestMessage(HttpMethod.Post, "http://127.0.0.1:1");
            request.Content = new StringContent("");
            HttpWebRequest web = direct.Prepare(request, 0);
            Assert.That(new[] { web.Timeout, web.ReadWriteTimeout }, Is.All.EqualTo(Timeout.Infinite));
        }

        [Test]
        public void OnlyTheFirstCertificateIsEverAccepted()
        {
            var credentials = new Credentials();
            Assert.That(
                new byte[] { 1, 2, 1 }.Select(certificate => credentials.Accepts(new[] { certificate })),
                Is.EqualTo(new[] { true, false, true })
            );
        }

        private static byte[] Frame(byte flag, byte[] payload) =>
            new byte[] { flag, 0, 0, 0, (byte)payload.Length }
                .Concat(payload)
                .ToArray();

        private static byte[] Trailers(string text) => Frame(0x80, Encoding.ASCII.GetBytes(text));

        private RpcException? Call(
            IEnumerable<byte> body,
            string mediaType = "application/grpc-web+proto",
            bool hangs = false
        )
        {
            received.Clear();
            handler = new Canned(new Trickle(body.ToArray(), hangs), mediaType);
            using var transport = new GrpcWebTransport(
                new Uri("http://127.0.0.1:1"),
                new Credentials { Token = "secret" },
                handler
            );
            Task call = transport.CallAsync(
                Api.FollowCues,
                new V1.FollowCuesRequest { AfterSequence = 7 },
                response => received.Add(response.Sequence),
                TimeSpan.FromSeconds(hangs ? 0.05 : 60),
                CancellationToken.None
            );
            Task.WhenAny(call).Wait();
            return (RpcException?)call.Exception?.InnerException;
        }

        private sealed class Canned : HttpMessageHandler
        {
            private readonly Stream body;
            private readonly string mediaType;

            public Canned(Stream body, string mediaType) => (this.body, this.mediaType) = (body, mediaType);

            public string Sent { get; private set; } = "";

            protected override async Task<HttpResponseMessage> SendAsync(
                HttpRequestMessage request,
                CancellationToken cancellationToken
            )
            {
                Sent =
                    $"{request.RequestUri} {request.Headers.Authorization} {BitConverter.ToString(await request.Content.ReadAsByteArrayAsync().ConfigureAwait(false))}";
                return new HttpResponseMessage(HttpStatusCode.OK)
                {
                    Content = new StreamContent(body) { Headers = { { "Content-Type", mediaType } } },
                };
            }
        }

        private sealed class Deaf : HttpMessageHandler
        {
            protected override Task<HttpResponseMessage> SendAsync(
                HttpRequestMessage request,
                CancellationToken cancellationToken
            ) => new TaskCompletionSource<HttpResponseMessage>().Task;
        }

        private sealed class Trickle : MemoryStream
        {
            private readonly bool hangs;

            public Trickle(byte[] bytes, bool hangs)
                : base(bytes) => this.hangs = hangs;

            public override async Task<int> ReadAsync(
                byte[] buffer,
                int offset,
                int count,
                CancellationToken cancellationToken
            )
            {
                // Like Mono's at times, it is deaf to the token.
                await Task.Delay(hangs && Position == Length ? Timeout.Infinite : 0, CancellationToken.None)
                    .ConfigureAwait(false);
                return Read(buffer, offset, 1);
            }
        }
    }
}
