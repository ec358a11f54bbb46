using System;
using System.Collections.Concurrent;
using System.IO;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using System.Threading.Tasks;

namespace Onsetry.Tests.Real
{
    /// <summary>
    /// The network between a client and a server on loopback, which a test can cut, or point at another server.
    /// </summary>
    internal sealed class Relay : IDisposable
    {
        private readonly TcpListener listener = new(IPAddress.Loopback, 0);
        private readonly ConcurrentQueue<TcpClient> sockets = new();
        private volatile bool swallowsRequests;
        private volatile bool swallowsAnswers;

        public Relay(int serverPort)
        {
            ServerPort = serverPort;
            listener.Start();
            _ = Task.Run(AcceptAsync);
        }

        public int ServerPort { get; set; }
        public string Address => listener.LocalEndpoint.ToString();

        /// <summary>
        /// Loses everything in silence, as a headset out of range does. Answers go first, so that the
        /// server takes in reports for which the client never sees a receipt.
        /// </summary>
        public void Cut(TimeSpan length)
        {
            swallowsAnswers = true;
            Thread.Sleep(200);
            swallowsRequests = true;
            Thread.Sleep(length);
            CloseSockets();
            swallowsRequests = swallowsAnswers = false;
        }

        public void Dispose()
        {
            listener.Stop();
            CloseSockets();
        }

        private void CloseSockets()
        {
            while (sockets.TryDequeue(out TcpClient socket))
            {
                socket.Close();
            }
        }

        private async Task AcceptAsync()
        {
            while (true)
            {
                _ = JoinAsync(await listener.AcceptTcpClientAsync());
            }
        }

        private async Task JoinAsync(TcpClient client)
        {
            using TcpClient near = client,
                far = new();
            sockets.Enqueue(near);
            near.NoDelay = far.NoDelay = true;
            await far.ConnectAsync(IPAddress.Loopback, ServerPort);
            await Task.WhenAny(
                CarryAsync(near.GetStream(), far.GetStream(), () => swallowsRequests),
                CarryAsync(far.GetStream(), near.GetStream(), () => swallowsAnswers)
            );
        }

        private static async Task CarryAsync(Stream from, Stream to, Func<bool> swallows)
        {
            byte[] buffer = new byte[16384];
            for (bool lost = false; await from.ReadAsync(buffer, 0, buffer.Length) is > 0 and int count;)
            {
                lost |= swallows();
                await to.WriteAsync(buffer, 0, lost ? 0 : count);
            }
        }
    }
}
