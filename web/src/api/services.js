import { Client } from "./grpc-web.js";

/** @import * as api from "./types.js" */

/** @type {Client<api.ClockCalls>} */
export const clock = new Client("ClockService");

/** @type {Client<api.ControlCalls>} */
export const control = new Client("ControlService");

/** @type {Client<api.StageCalls>} */
export const stage = new Client("StageService");
