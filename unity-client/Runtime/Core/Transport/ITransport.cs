using System;
using System.Threading;
using System.Threading.Tasks;
using Google.Protobuf;

namespace Onsetry.Core
{
    /// <summary>
    /// Carries calls to the server. Thread-safe. A call fails with <see cref="RpcException"/>, or
    /// with <see cref="OperationCanceledException"/> once its token is cancelled.
    /// </summary>
    public interface ITransport : IDisposable
    {
        /// <summary>
        /// Sends one request and hands over each response, on any thread. The call fails as
        /// unavailable when the server has said nothing for <paramref name="patience"/>.
        /// </summary>
        Task CallAsync<TResponse>(
            Method<TResponse> method,
            IMessage request,
            Action<TResponse> received,
            TimeSpan patience,
            CancellationToken cancel
        )
            where TResponse : class, IMessage<TResponse>;
    }

    /// <summary>Calls that have one response.</summary>
    public static class UnaryCalls
    {
        /// <summary>Three missed heartbeats.</summary>
        public static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(3);

        public static async Task<TResponse> AskAsync<TResponse>(
            this ITransport transport,
            Method<TResponse> method,
            IMessage request,
            CancellationToken cancel,
            TimeSpan? patience = null
        )
            where TResponse : class, IMessage<TResponse>
        {
            TResponse? answer = null;
            await transport
                .CallAsync(method, request, response => answer = response, patience ?? UsualPatience, cancel)
                .ConfigureAwait(false);
            return answer ?? throw new RpcException(RpcStatus.Internal, $"{method.Path} ended without an answer.");
        }
    }
}
