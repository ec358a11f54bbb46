import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { startSession, test } from "./lab.js";
import { ScreenPlayer } from "./players.js";
import { PYTHON } from "./processes.js";

const markup = (/** @type {string} */ word) => `<img src=x onerror=alert(1)><u>${word}</u>`;

test("faults raise alerts, what people type stays text, and a reload loses nothing", async ({
  lab,
}) => {
  const amplifier = lab.plugIn(markup("amp"));
  await lab.serve();
  const page = await lab.openConsole();
  const alerts = page.getByRole("alert");
  await ScreenPlayer.join(lab);
  const bystander = await lab.openConsole();
  await expect(bystander).toHaveURL(/#new$/);
  await startSession(page, "every-paradigm", markup("id"));
  await expect(bystander).toHaveURL(/#live$/);
  await bystander.close();
  await expect(page.getByRole("status")).toHaveText("Running");
  await expect(page.locator(".eeg h2")).toContainText(markup("amp"));
  await page.getByLabel("Note").fill(markup("note"));
  await page.keyboard.press("Enter");
  await expect(page.locator(".notes li")).toContainText(markup("note"));

  amplifier.tell("flat 1");
  await expect(alerts).toContainText("Flat: Cz.");
  await page.getByRole("button", { name: "Cz: flat" }).click();
  await expect(alerts).not.toContainText("Flat");

  await page.getByLabel("Note").fill("Half a thou");
  await page.reload();
  await expect(page.getByLabel("Note")).toHaveValue("Half a thou");
  await expect(page.locator(".notes li")).toContainText(markup("note"));
  await expect(page.getByRole("button", { name: "Cz marked bad" })).toBeVisible();

  amplifier.tell("stop");
  await expect(alerts).toContainText("The eeg stream has stopped.");
  await expect(alerts).toContainText(markup("amp"));
  await expect(page.getByRole("status")).toHaveText("Paused");
  await expect(page.locator("u, img[onerror]")).toHaveCount(0);
  await page.getByRole("button", { name: "Override" }).click();
  await page.getByLabel("Reason").fill("Behaviour only");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status")).toHaveText("Running");
  await page.keyboard.press("F9");
  await page.keyboard.press("Enter");
  await expect(page.locator(".where")).not.toContainText("Block 1 of");
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByLabel("Reason").fill(markup("reason"));
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status")).toHaveText("Stopped");

  await page.getByRole("link", { name: "Sessions" }).click();
  await expect(page.getByRole("row").last()).toContainText(markup("id"));
  await expect(page.locator("u, img[onerror]")).toHaveCount(0);
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Events" }).click();
  expect((await download).suggestedFilename()).toMatch(/_events\.tsv$/);

  // The session's own report makes way for one that shows what its frame allows.
  const report = join(lab.sessionFolder, "report.html");
  await expect.poll(() => existsSync(report)).toBe(true);
  writeFileSync(
    report,
    `<style>h1 { color: rgb(1, 2, 3) }</style><h1></h1>
    <script>document.querySelector("h1").textContent = "Origin " + origin</script>`,
  );
  await page.getByRole("button", { name: "Report" }).click();
  const heading = page.frameLocator("iframe").getByRole("heading");
  await expect(heading).toHaveText("Origin null");
  await expect(heading).toHaveCSS("color", "rgb(1, 2, 3)");
});

test("128 channels at 1 kHz take under 200 kB/s, and a stalled page costs the recording nothing", async ({
  lab,
}) => {
  lab.plugIn("Amplifier", 128, 1000);
  await lab.serve();
  const page = await lab.openConsole();
  const player = await ScreenPlayer.join(lab);
  await startSession(page, "every-paradigm", "P03");
  await expect(page.getByRole("status")).toHaveText("Running");
  await player.page.close();
  await expect(page.locator(".eeg")).toContainText("of 128");
  await expect(page.locator(".chart .uplot")).toBeVisible();

  // All that the page receives, for each second of signal that it gains.
  const tools = await page.context().newCDPSession(page);
  await tools.send("Network.enable");
  await page.reload();
  const signalSeconds = () =>
    page.evaluate(async (traces) => {
      /** @type {typeof import("../../src/console/live/traces.js")} */
      const { eeg } = await import(traces);
      return eeg.endBin * eeg.binSeconds;
    }, "/console/live/traces.js");
  await expect.poll(signalSeconds).toBeGreaterThan(0);
  const start = await signalSeconds();
  let bytes = 0;
  tools.on("Network.dataReceived", ({ dataLength }) => {
    bytes += dataLength;
  });
  await expect.poll(signalSeconds).toBeGreaterThan(start + 8);
  const bytesPerSecond = bytes / ((await signalSeconds()) - start);
  console.log(`The console received ${Math.round(bytesPerSecond / 1000)} kB/s.`);
  expect(bytesPerSecond).toBeGreaterThan(50_000);
  expect(bytesPerSecond).toBeLessThan(200_000);

  await tools.send("Debugger.enable");
  await tools.send("Debugger.pause");
  await new Promise((resolve) => setTimeout(resolve, 10_000));
  await tools.send("Debugger.disable");
  await expect.poll(signalSeconds).toBeGreaterThan(start + 18);
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByLabel("Reason").fill("Done");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("status")).toHaveText("Stopped");

  const count = `import sys, pyxdf
(eeg,), _ = pyxdf.load_xdf(sys.argv[1], select_streams=[{"type": "EEG"}])
counter = eeg["time_series"][:, -1]
print(len(counter), ((counter[1:] - counter[:-1]) % 100 != 1).sum())`;
  const file = join(lab.sessionFolder, "recording.xdf");
  const [samples, breaks] = execFileSync(PYTHON, ["-c", count, file], { encoding: "utf8" })
    .split(" ")
    .map(Number);
  expect(samples).toBeGreaterThan(15_000);
  expect(breaks).toBe(0);
});

test("a renderer and a tablet on the network pair by a code, and can be shut out", async ({
  lab,
}) => {
  await lab.serve("--lan", "--announce", "none");
  const page = await lab.openConsole();
  const secure = lab.server.address.replace("http:", "https:");
  /** @param {string} path */
  const pair = async (path) => {
    const guest = await lab.newPage(480, 300);
    await guest.goto(secure + path);
    await expect(page.getByRole("alert")).toContainText(await guest.locator(".code").innerText());
    await page.getByRole("button", { name: "Approve" }).click();
    await expect(guest.locator(".code")).toBeHidden();
    return guest;
  };

  const renderer = await pair("/renderer");
  await renderer.reload();
  const player = new ScreenPlayer(renderer);
  await player.begin();
  await expect.poll(async () => (await player.look()).text).toContain("Ready");
  const tablet = await pair("/");
  await expect(tablet.getByRole("radio", { name: "every-paradigm" })).toBeVisible();

  await page.getByRole("row", { name: "Renderer" }).getByRole("button", { name: "Revoke" }).click();
  await expect(renderer.locator(".code")).toBeVisible();
});
