import { execFileSync } from "node:child_process";

const program = process.env.ONSETRY_CHROMIUM || "chromium";

/** The system's Chromium, with WebGL in software so that it needs no GPU. */
export const launchOptions = {
  executablePath: execFileSync("which", [program], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--enable-unsafe-swiftshader", "--disable-quic"],
};
