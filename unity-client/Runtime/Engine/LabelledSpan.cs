using System.Collections.Generic;
using System.Threading.Tasks;
using Onsetry.Core;

namespace Onsetry
{
    /// <summary>A stretch of play in a known state. One that is never ended is never used.</summary>
    public sealed class LabelledSpan
    {
        private readonly OnsetryClient client;
        private readonly V1.LabelSpanRequest request;
        private bool ended;

        internal LabelledSpan(OnsetryClient client, string playerId, string label)
        {
            this.client = client;
            request = new V1.LabelSpanRequest
            {
                PlayerId = playerId,
                Label = label,
                StartClientSeconds = client.Frame.Seconds,
            };
        }

        /// <summary>
        /// Ends it on this frame, and gives the seconds of calibration that the player now has for each label. Safe to
        /// call again after a failure.
        /// </summary>
        /// <exception cref="RpcException">With the server's reason.</exception>
        public async Task<IDictionary<string, double>> EndAsync()
        {
            if (!ended)
            {
                (ended, request.EndClientSeconds) = (true, client.Frame.Seconds);
            }

            request.ClockId = client.Open.Link?.ClockId ?? "";
            return (await client.Open.AskAsync(Api.LabelSpan, request)).LabelledSeconds;
        }
    }
}
