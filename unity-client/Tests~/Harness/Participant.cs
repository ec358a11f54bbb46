using System;
using System.Collections.Generic;
using System.Linq;
using Onsetry.Core;
using Onsetry.Double;
using UnityEngine;

namespace Onsetry.Harness
{
    /// <summary>
    /// Does what each cue's task asks, by moving the double's head and controllers, as a person would have to.
    /// </summary>
    public sealed class Participant
    {
        private const int ReactionFrames = 18;
        private static readonly Vector3 Lap = new(0.2f, -0.5f, 0);

        private readonly App app;
        private readonly List<(string CueId, IEnumerator<int> Steps)> plans = new();
        private string lookAt = "";
        private int wait;

        public Participant(App app)
        {
            this.app = app;
            App.WearHeadset();
            app.Renderer.Reported += Notice;
        }

        /// <summary>Moves, before a frame.</summary>
        public void Step()
        {
            // The simulated amplifier has the eye tracker, so the head stands in for the eyes.
            Vector3? target = Centre(lookAt);
            app.Camera.transform.SetLocalPositionAndRotation(
                default,
                target is { } point ? Quaternion.LookRotation(point) : Quaternion.identity
            );
            if (--wait <= 0 && plans.Count > 0)
            {
                if (plans[0].Steps.MoveNext())
                {
                    wait = plans[0].Steps.Current;
                }
                else
                {
                    plans.RemoveAt(0);
                }
            }
        }

        private void Notice(V1.Report report, V1.Cue? cue)
        {
            if (report.Onset != null && cue?.Task is { } task)
            {
                lookAt = task.LookAt;
                plans.Add((cue.Id, Respond(cue).GetEnumerator()));
            }
            else if (report.End != null && plans.RemoveAll(plan => plan.CueId == report.End.CueId) > 0)
            {
                Xr.Left!.Buttons.Remove("TriggerButton");
                Array.ForEach(new[] { "TriggerButton", "GripButton", "PrimaryButton", "SecondaryButton" }, button =>
                    Xr.Right!.Buttons.Remove(button)
                );
                wait = 2;
            }
        }

        /// <summary>Yields how many frames to wait.</summary>
        private IEnumerable<int> Respond(V1.Cue cue) =>
            cue
                .Task.CorrectTriggerIds.Select(id => cue.Triggers.First(trigger => trigger.Id == id))
                .SelectMany(trigger => new[] { ReactionFrames }.Concat(Fire(trigger)));

        private IEnumerable<int> Fire(V1.Trigger trigger)
        {
            XrDevice right = Xr.Right!;
            if (trigger.Press is { } press)
            {
                App.Aim(right, Lap, Lap + new Vector3(0, -1, 0));
                XrDevice hand = press.Button == "left" ? Xr.Left! : right;
                string button = press.Button switch
                {
                    "left" or "right" => "TriggerButton",
                    "secondary" => "SecondaryButton",
                    _ => "PrimaryButton",
                };
                hand.Buttons[button] = true;
                yield return 3;
                hand.Buttons[button] = false;
            }
            else if ((trigger.Grab?.ThingId ?? trigger.Drop?.ThingId) is { } thingId && Centre(thingId) is { } thing)
            {
                App.Aim(right, thing, thing + new Vector3(0, 0, 1));
                right.Buttons["GripButton"] = true;
                yield return 3;
                if (trigger.Drop != null && Centre(trigger.Drop.ZoneId) is { } zone)
                {
                    App.Aim(right, zone, zone + new Vector3(0, 0, 1));
                    yield return 3;
                    right.Buttons["GripButton"] = false;
                }
            }
            else if (trigger.Answer != null && app.Stage.Scene.Find(trigger.Answer.ThingId) is { } panel)
            {
                var layout = new QuestionLayout(panel.Thing.Question);
                var middle = new System.Numerics.Vector3(
                    layout.ChoiceX(panel.Thing.Question.Choices.Count / 2),
                    layout.ChoiceY,
                    0
                );
                App.Aim(right, Lap, InWorld(panel).Place(middle).ToUnity());
                right.Buttons["TriggerButton"] = true;
                yield return 3;
                right.Buttons["TriggerButton"] = false;
            }
        }

        private Vector3? Centre(string thingId) =>
            app.Stage.Scene.Find(thingId) is { FollowsHead: false } node ? InWorld(node).Position.ToUnity() : null;

        private Placement InWorld(Node node)
        {
            Placement origin = app.Client.Open.SceneOrigin;
            return origin.Place(node.InScene(origin.Inverse().Place(app.Client.Open.Head)));
        }
    }
}
