using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using Google.Protobuf;
using NUnit.Framework;
using Onsetry.Core;
using Onsetry.Harness;
using Onsetry.V1;
using Value = Google.Protobuf.WellKnownTypes.Value;

namespace Onsetry.Tests.Real
{
    /// <summary>
    /// One session of the real server in real time, with the package and a scripted participant in another process.
    /// </summary>
    internal sealed class StudyRun : IDisposable
    {
        /// <summary>The client and the journal may each hold a slightly newer mapping than the other.</summary>
        private const double MappingSlackSeconds = 0.05;

        private readonly string folder = Child.NewFolder();
        private readonly Child player;
        private readonly Child server;

        /// <param name="watched">The server is started again if it dies.</param>
        /// <param name="edits">Pairs of text in the protocol and what replaces it.</param>
        public StudyRun(string protocol, bool watched, params string[] edits)
        {
            string text = File.ReadAllText(Path.Combine(Child.Repository, "protocols", protocol + ".yaml"));
            for (int index = 0; index < edits.Length; index += 2)
            {
                text = text.Contains(edits[index])
                    ? text.Replace(edits[index], edits[index + 1])
                    : throw new ArgumentException($"{protocol} no longer has \"{edits[index]}\".");
            }

            // Away from its own folder, a protocol's paths count from the top of the repository.
            string file = Path.Combine(folder, protocol + ".yaml");
            File.WriteAllText(
                file,
                text.Replace(": questionnaires/", ": protocols/questionnaires/")
                    .Replace(": texts/", ": protocols/texts/")
            );
            string[] run = { "run", file, "--short", "--participant", "1", "--out", Session };
            server = watched ? Child.WatchedServer(run) : Child.Server(run);
            Network = new Relay(server.AwaitPort());
            player = new Child("mono", typeof(App).Assembly.Location, "study", Network.Address);
        }

        public Relay Network { get; }
        public string Session => Path.Combine(folder, "session");

        /// <summary>As the package made them.</summary>
        public Report[] Reports => Printed("report", Report.Parser);

        public Cue[] ShownCues => Printed("cue", Cue.Parser);
        public Prediction[] Predictions => Printed("prediction", Prediction.Parser);

        public int OnsetCount => Reports.Count(report => report.Onset != null);

        public void AwaitOnsets(int count) => server.Await(() => OnsetCount >= count, $"{count} onsets");

        public void KillServer() => server.KillWatched();

        public StudyRun Finish()
        {
            server.Await(() => server.HasExited || player.HasExited, "the session's end");
            Assert.That(player.HasExited, Is.False, player.Log);
            Assert.That(server.Finish(), Is.EqualTo(0), server.Log);
            Assert.That(player.Finish(), Is.EqualTo(0), player.Log);
            return this;
        }

        public Value[] Journal(string type) =>
            File.ReadLines(Path.Combine(Session, "journal.jsonl"))
                .Where(line => line.Contains($"\"type\":\"{type}\""))
                .Select(Value.Parser.ParseJson)
                .ToArray();

        /// <summary>The rows of events.tsv.</summary>
        public Dictionary<string, string>[] Events() => Table(Path.Combine(Session, "events.tsv"));

        public static Dictionary<string, string>[] Table(string file)
        {
            string[][] rows = File.ReadLines(file).Select(line => line.Split('\t')).ToArray();
            return rows.Skip(1)
                .Select(row =>
                    rows[0].Zip(row, (name, cell) => (name, cell)).ToDictionary(pair => pair.name, pair => pair.cell)
                )
                .ToArray();
        }

        public void AssertComplete()
        {
            Assert.That(Journal("Ended").Last().Get("state").StringValue, Is.StringContaining("FINISHED"));
            Assert.That(Reports.Where(report => report.Skipped?.Reason == SkipReason.Failed), Is.Empty);
            Assert.That(
                Events().Where(row => row["event"] == "stimulus" && row["valid"] == "true" && row["onset"] != "n/a"),
                Is.Not.Empty
            );
        }

        /// <summary>
        /// Every report about a cue is in the journal once and in order, up to the end of the session.
        /// </summary>
        public void AssertNoReportLostOrDoubled()
        {
            static bool OfACue(Report report) =>
                (report.Onset ?? report.End ?? report.Skipped ?? (object)report.Fired) != null;
            static string Outline(Report report) =>
                $"{report.Sequence} {report.KindCase} {report.Onset?.CueId} {report.Onset?.Display.Frame}";
            Report[] recorded = Journal("Reported")
                .Select(line => line.Get("raw").As<Report>())
                .Where(OfACue)
                .ToArray();
            Assert.That(recorded, Is.Not.Empty);
            Assert.That(
                recorded.Select(Outline),
                Is.EqualTo(
                    Reports.Where(OfACue).Where(report => report.Sequence <= recorded[^1].Sequence).Select(Outline)
                )
            );
        }

        /// <summary>By the server's own mapping, whatever was not called late was shown at its target.</summary>
        public void AssertNothingStaleCalledOnTime()
        {
            Dictionary<string, Cue> cues = ShownCues.ToDictionary(cue => cue.Id);
            int judged = 0;
            foreach (Value line in Journal("Reported"))
            {
                if (
                    line.Get("raw").As<Report>().Onset is { Late: false } onset
                    && cues[onset.CueId] is { StartCase: Cue.StartOneofCase.TargetSeconds } cue
                )
                {
                    var clock = new ServerClock("", line.Get("mapping").As<ClockMapping>());
                    double allowed = Math.Max(cue.LateAfterSeconds, 1.5 / App.RefreshHz);
                    Assert.That(
                        clock.ToServerSeconds(onset.Display.ClientSeconds),
                        Is.EqualTo(cue.TargetSeconds).Within(allowed + clock.UncertaintySeconds + MappingSlackSeconds),
                        cue.Id
                    );
                    judged++;
                }
            }

            Assert.That(judged, Is.GreaterThan(0));
        }

        public void Dispose()
        {
            player.Dispose();
            server.Dispose();
            Network.Dispose();
            Directory.Delete(folder, recursive: true);
        }

        private T[] Printed<T>(string kind, MessageParser<T> parser)
            where T : IMessage<T> =>
            player
                .Output.Select(line => line.Split(' '))
                .Where(words => words[0] == kind)
                .Select(words => parser.ParseFrom(Convert.FromBase64String(words[1])))
                .ToArray();
    }
}
