using System;
using System.Collections.Generic;
using Onsetry.Core;
using Onsetry.Devices;
using Onsetry.Drawing;

namespace Onsetry
{
    /// <summary>
    /// A Study Renderer at work: it joins the engine's devices and scenery to the core's stage. Main thread only.
    /// </summary>
    internal sealed class Study : IDisposable
    {
        internal const string Version = "0.1.0";
        private const double RefreshToleranceHz = 1;

        private static readonly string[] AlwaysCapable =
        {
            "shapes",
            "text",
            "pictures",
            "sounds",
            "walkers",
            "grabbing",
            "questions",
            "buttons",
            "patch",
            "head",
        };

        private readonly StudyRenderer settings;
        private readonly Headset headset;
        private readonly Controls controls;
        private readonly Pointers pointers;
        private readonly List<(V1.Report Report, V1.Cue? Cue)> news = new();
        private (Senses Senses, int PrefabCount, double RefreshHz) described;

        public Study(StudyRenderer settings, Link link, Headset headset, Kit kit)
        {
            this.settings = settings;
            this.headset = headset;
            Scenery = new Scenery(settings, kit, link.Clock);
            Stage = new Stage(link, Scenery);
            Stage.Reported += (report, cue) => news.Add((report, cue));
            controls = new Controls(Stage, headset);
            pointers = new Pointers(kit, Scenery);
        }

        public Stage Stage { get; }
        public Scenery Scenery { get; }
        public string? Notice => Stage.HasCues ? null : "Connected. Waiting for the study to start.";

        /// <param name="posture">In the world.</param>
        public void Step(in DisplayFrame frame, Posture posture)
        {
            Describe(1 / frame.PeriodSeconds);
            Scenery.HeadInWorld = posture.Head ?? Scenery.HeadInWorld;
            Placement worldToScene = Scenery.Origin.Inverse();
            posture.PlaceIn(worldToScene);
            controls.Read(posture, worldToScene);
            Stage.Step(frame, posture, (headset.Senses & Senses.Gaze) != 0);
            pointers.Show(controls, posture, settings.Regard);
            Scenery.Draw();

            // The application hears last, so that nothing it does can upset the frame's work.
            Scenery.TellApplication();
            foreach ((V1.Report report, V1.Cue? cue) in news)
            {
                settings.RaiseReported(report, cue);
            }

            news.Clear();
        }

        public void Dispose()
        {
            Stage.Dispose();
            Scenery.Dispose();
        }

        /// <summary>
        /// XR devices turn up some frames after the start, and an eye tracker only once it is allowed.
        /// </summary>
        private void Describe(double refreshHz)
        {
            Senses senses = headset.Senses;
            if (
                senses == described.Senses
                && settings.PrefabCount == described.PrefabCount
                && Math.Abs(refreshHz - described.RefreshHz) < RefreshToleranceHz
            )
            {
                return;
            }

            described = (senses, settings.PrefabCount, refreshHz);
            var renderer = new V1.Renderer
            {
                Software = "unity " + Version,
                Device = Headset.DeviceName,
                RefreshHz = (float)refreshHz,
                Capabilities = { AlwaysCapable },
            };
            foreach (Senses sense in new[] { Senses.Hands, Senses.Gaze, Senses.Pupil })
            {
                if ((senses & sense) != 0)
                {
                    renderer.Capabilities.Add(sense.ToString().ToLowerInvariant());
                }
            }

            foreach (string name in settings.PrefabNames)
            {
                renderer.Capabilities.Add("prefab:" + name);
            }

            Stage.Describe(renderer);
        }
    }
}
