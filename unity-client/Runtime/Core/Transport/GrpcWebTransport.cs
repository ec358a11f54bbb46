using System;
using System.Buffers.Binary;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Net;
using System.Net.Http;
using System.Net.Http.Headers;
using System.Text;
using System.Threading;
using System.Threading.Tasks;
using Google.Protobuf;

namespace Onsetry.Core
{
    /// <summary>
    /// gRPC-Web over any HTTP handler, because Unity has no HTTP/2. A body is a run of frames: a
    /// flag byte, a big-endian length, and a message or, last, the trailers.
    /// </summary>
    public sealed class GrpcWebTransport : ITransport
    {
        private const string MediaType = "application/grpc-web+proto";
        private const int HeaderBytes = 5;
        private const int MaxMessageBytes = 4 << 20;
        private const byte TrailersFlag = 0x80;

        private readonly Uri server;
        private readonly Credentials credentials;
        private readonly HttpMessageInvoker http;

        /// <summary>Takes over the handler, which must hand back a response before its body ends.</summary>
        public GrpcWebTransport(Uri server, Credentials credentials, HttpMessageHandler handler)
        {
            this.server = server;
            this.credentials = credentials;
            http = new HttpMessageInvoker(handler);
        }

        public async Task CallAsync<TResponse>(
            Method<TResponse> method,
            IMessage request,
            Action<TResponse> received,
            TimeSpan patience,
            CancellationToken cancel
        )
            where TResponse : class, IMessage<TResponse>
        {
            using var call = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            call.CancelAfter(patience);
            Task givenUp = Task.Delay(Timeout.Infinite, call.Token);

            // A request of Mono's that breaks or is aborted at the wrong moment never ends, so none is waited for.
            async Task<T> InTimeAsync<T>(Task<T> step) =>
                await Task.WhenAny(step, givenUp).ConfigureAwait(false) == step
                    ? await step.ConfigureAwait(false)
                    : throw new OperationCanceledException();

            try
            {
                using HttpRequestMessage message = Encode(method.Path, request);
                using HttpResponseMessage response = await InTimeAsync(http.SendAsync(message, call.Token))
                    .ConfigureAwait(false);
                if (IsOverAlready(response))
                {
                    return;
                }

                Stream body = await response.Content.ReadAsStreamAsync().ConfigureAwait(false);
                while (await InTimeAsync(ReadMessageAsync(body, call.Token)).ConfigureAwait(false) is { } bytes)
                {
                    call.CancelAfter(patience);
                    received(method.Parser.ParseFrom(bytes));
                }
            }
            catch (InvalidProtocolBufferException error)
            {
                throw NotOnsetry("its answer cannot be read", error);
            }
            catch (Exception error)
                when (error
                        is IOException
                            or WebException
                            or HttpRequestException
                            or ObjectDisposedException
                            or OperationCanceledException
                )
            {
                cancel.ThrowIfCancellationRequested();
                string why = call.IsCancellationRequested
                    ? "it does not answer"
                    : error.GetBaseException().Message.TrimEnd('.');
                throw new RpcException(RpcStatus.Unavailable, $"Cannot reach {server.Authority}: {why}.", error);
            }
        }

        public void Dispose() => http.Dispose();

        private HttpRequestMessage Encode(string path, IMessage request)
        {
            byte[] frame = new byte[HeaderBytes + request.CalculateSize()];
            BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), frame.Length - HeaderBytes);
            request.ToByteArray().CopyTo(frame, HeaderBytes);
            var message = new HttpRequestMessage(HttpMethod.Post, new Uri(server, path))
            {
                Content = new ByteArrayContent(frame),
            };
            message.Content.Headers.ContentType = new MediaTypeHeaderValue(MediaType);
            message.Headers.Add("x-grpc-web", "1");
            if (credentials.Token is { } token)
            {
                message.Headers.Add("authorization", "Bearer " + token);
            }

            return message;
        }

        /// <summary>A call with no messages has its status among the headers.</summary>
        private bool IsOverAlready(HttpResponseMessage response)
        {
            string? Header(string name) =>
                response.Headers.TryGetValues(name, out IEnumerable<string> values) ? string.Join(",", values) : null;
            if (Header("grpc-status") is { } status)
            {
                RequireOk(status, Header("grpc-message"));
                return true;
            }

            string answer = $"{server.Authority} answered with HTTP status {(int)response.StatusCode}.";
            return response.StatusCode switch
            {
                HttpStatusCode.OK
                    when response.Content.Headers.ContentType?.MediaType.StartsWith(
                        "application/grpc-web",
                        StringComparison.Ordinal
                    ) == true => false,
                HttpStatusCode.Unauthorized => throw new RpcException(RpcStatus.Unauthenticated, answer),
                HttpStatusCode.Forbidden => throw new RpcException(
                    RpcStatus.PermissionDenied,
                    answer + " Over a network, start it with --lan and use https://."
                ),
                HttpStatusCode.TooManyRequests or >= HttpStatusCode.BadGateway => throw new RpcException(
                    RpcStatus.Unavailable,
                    answer
                ),
                _ => throw NotOnsetry($"it answered with HTTP status {(int)response.StatusCode} and no gRPC status"),
            };
        }

        /// <summary>The next message, or null when the call has ended well.</summary>
        private async Task<byte[]?> ReadMessageAsync(Stream body, CancellationToken cancel)
        {
            byte[] header = await ReadExactlyAsync(body, HeaderBytes, cancel).ConfigureAwait(false);
            uint length = BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(1));
            if (length > MaxMessageBytes || header[0] is not (0 or TrailersFlag))
            {
                throw NotOnsetry(
                    $"it sent a frame of {length} bytes with flags {header[0]}, and the limit is {MaxMessageBytes} bytes, uncompressed"
                );
            }

            byte[] bytes = await ReadExactlyAsync(body, (int)length, cancel).ConfigureAwait(false);
            if (header[0] == 0)
            {
                return bytes;
            }

            // Only a body that was read to its end leaves its connection open for the next call.
            await body.CopyToAsync(Stream.Null, 64, cancel).ConfigureAwait(false);
            string[] lines = Encoding.ASCII.GetString(bytes).Split('\n');
            string? Trailer(string name) =>
                lines
                    .FirstOrDefault(line => line.StartsWith(name, StringComparison.OrdinalIgnoreCase))
                    ?[name.Length..].Trim();
            RequireOk(Trailer("grpc-status:"), Trailer("grpc-message:"));
            return null;
        }

        private static async Task<byte[]> ReadExactlyAsync(Stream body, int length, CancellationToken cancel)
        {
            byte[] bytes = new byte[length];
            for (int filled = 0; filled < length;)
            {
                int count = await body.ReadAsync(bytes, filled, length - filled, cancel).ConfigureAwait(false);
                filled += count > 0 ? count : throw new EndOfStreamException("the connection broke");
            }

            return bytes;
        }

        private static void RequireOk(string? code, string? escapedMessage)
        {
            RpcStatus status = int.TryParse(code, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                ? (RpcStatus)number
                : RpcStatus.Unknown;
            if (status != RpcStatus.Ok)
            {
                throw new RpcException(
                    status,
                    string.IsNullOrEmpty(escapedMessage)
                        ? $"The server says: {status}."
                        : Uri.UnescapeDataString(escapedMessage)
                );
            }
        }

        private RpcException NotOnsetry(string why, Exception? cause = null) =>
            new(
                RpcStatus.Internal,
                $"{server.Authority} does not seem to be an Onsetry server: {why}. Check the address.",
                cause
            );
    }
}
