using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Text;
using System.Threading.Tasks;
using Google.Protobuf.WellKnownTypes;
using NUnit.Framework;
using Onsetry.V1;
using Task = System.Threading.Tasks.Task;

namespace Onsetry.Tests.Real
{
    /// <summary>Whole sessions against the real server. They run in real time, so all are started at once.</summary>
    [Category("Studies")]
    public sealed class StudyTests
    {
        /// <summary>Qin's short form takes four minutes, and is cut down unless this is set.</summary>
        private static readonly bool Uncut = Environment.GetEnvironmentVariable("ONSETRY_UNCUT") != null;

        /// <summary>Six starved sessions would pause over and over, so each then waits for its own test.</summary>
        private static readonly bool MachineIsBusy =
            double.Parse(File.ReadAllText("/proc/loadavg").Split(' ')[0], CultureInfo.InvariantCulture)
            > 5 * Environment.ProcessorCount;

        private readonly Dictionary<string, Lazy<Task<StudyRun>>> runs = new();
        private readonly ConcurrentBag<StudyRun> started = new();

        [TestFixtureSetUp]
        public void StartAll()
        {
            Start("long-2024");
            Start("qin-2025", edits: Uncut ? null : new[] { "short: 4}", "short: 2}", "short: 40}", "short: 8}" });
            Start("qiu-2024");
            Start("romaniuk-2024");
            Start("demo", run =>
            {
                // A cut that falls between two blocks, or in a pause, meets no cue and so is made again.
                run.AwaitOnsets(3);
                do
                {
                    run.Network.Cut(TimeSpan.FromSeconds(5));
                    run.AwaitOnsets(run.OnsetCount + 2);
                } while (!run.Reports.Any(report => report.Skipped != null || report.Onset?.Late == true));
            });
            Start("demo", name: "restart", mischief: run =>
            {
                run.AwaitOnsets(24);
                run.KillServer();
            });
        }

        [TestFixtureTearDown]
        public void EndAll() => started.ToList().ForEach(run => run.Dispose());

        [Test]
        public void ThePackageCompletesAPapersProtocol(
            [Values("qin-2025", "qiu-2024", "long-2024", "romaniuk-2024")] string protocol
        )
        {
            StudyRun run = Finished(protocol);
            run.AssertNoReportLostOrDoubled();
            run.AssertNothingStaleCalledOnTime();
        }

        [Test]
        public void LongsParticipantSortsSpheresAndAnswersAmongWalkersAndIsTracked()
        {
            StudyRun run = Finished("long-2024");
            Dictionary<string, Cue> cues = run.ShownCues.ToDictionary(cue => cue.Id);
            IEnumerable<Trigger.WhenOneofCase> fired = run
                .Reports.Where(report => report.Fired != null)
                .Select(report =>
                    cues[report.Fired.CueId].Triggers.First(trigger => trigger.Id == report.Fired.TriggerId).WhenCase
                );
            Assert.That(
                new[]
                {
                    Trigger.WhenOneofCase.Press,
                    Trigger.WhenOneofCase.Grab,
                    Trigger.WhenOneofCase.Drop,
                    Trigger.WhenOneofCase.Answer,
                },
                Is.SubsetOf(fired.ToList())
            );
            Assert.That(
                cues.Values.SelectMany(cue => cue.Actions).Count(action => action.Show?.Walker != null),
                Is.GreaterThan(200)
            );
            Assert.That(
                Encoding
                    .ASCII.GetString(File.ReadAllBytes(Path.Combine(run.Session, "recording.xdf")))
                    .Contains("right_hand"),
                "the hands are recorded"
            );
        }

        [Test]
        public void ACutOfFiveSecondsInABlockLosesNothing()
        {
            StudyRun run = Finished("demo");
            run.AssertNoReportLostOrDoubled();
            run.AssertNothingStaleCalledOnTime();
            // Until its first cue, a renderer joins again whenever what it says of itself changes.
            Value firstOnset = run.Journal("Reported").First(line => line.Get("raw").As<Report>().Onset != null);
            Assert.That(
                run.Journal("RendererJoined").Last().Get("seconds").NumberValue,
                Is.LessThan(firstOnset.Get("seconds").NumberValue),
                "the cut makes it join no more"
            );
        }

        [Test]
        public void LivePredictionsArriveForCuesThatWereShown()
        {
            StudyRun run = Finished("demo");
            Assert.That(run.Predictions, Is.Not.Empty);
            Assert.That(
                run.Predictions.Select(prediction => prediction.Event.Id),
                Is.SubsetOf(run.ShownCues.Select(cue => cue.Id))
            );
        }

        [Test]
        public void ThePackageSurvivesAServerThatIsKilledAndStartsAgain()
        {
            StudyRun run = Finished("restart");
            run.AssertNothingStaleCalledOnTime();
            Assert.That(run.Journal("Opened"), Has.Length.EqualTo(2));
            Assert.That(
                run.Journal("RendererJoined")
                    .Select(line => line.Get("renderer").Get("id").StringValue)
                    .Distinct()
                    .ToList(),
                Has.Count.EqualTo(1)
            );
            Assert.That(
                run.Events()
                    .Where(row => row["event"] == "stimulus" && row["valid"] == "true")
                    .Select(row => row["recording"]),
                Has.Member("recording-2.xdf")
            );
        }

        private void Start(
            string protocol,
            Action<StudyRun>? mischief = null,
            string? name = null,
            string[]? edits = null
        )
        {
            StudyRun Run()
            {
                var run = new StudyRun(protocol, watched: mischief != null, edits ?? Array.Empty<string>());
                started.Add(run);
                mischief?.Invoke(run);
                return run.Finish();
            }

            var lazy = new Lazy<Task<StudyRun>>(() => Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning));
            runs[name ?? protocol] = lazy;
            _ = MachineIsBusy ? null : lazy.Value;
        }

        private StudyRun Finished(string name)
        {
            StudyRun run = runs[name].Value.GetAwaiter().GetResult();
            run.AssertComplete();
            return run;
        }
    }
}
