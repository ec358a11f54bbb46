import { html, nothing } from "lit-html";
import { gather } from "../../api/grpc-web.js";
import { control } from "../../api/services.js";
import { attempt, page } from "../page.js";
import { isUnderWay, stateOf, tagsOf } from "../wording.js";

/** @import * as api from "../../api/types.js" */

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @type {api.Session[] | undefined} */
let sessions;

/** The data folder. */
export const pastSessions = {
  open() {
    attempt(list());
  },

  template() {
    return html`<main class="past-sessions">
      <section class="panel">
        <header><h2>Sessions</h2></header>
        ${sessions?.length === 0 ? html`<p class="empty">No session has been run yet.</p>` : table()}
      </section>
    </main>`;
  },
};

/**
 * @param {string} sessionId
 * @param {string} file
 */
export function sessionFile(sessionId, file) {
  return gather(control.stream("getSessionFile", { sessionId, file }));
}

async function list() {
  sessions = (await control.call("listSessions", {})).sessions ?? [];
}

/** @param {string} sessionId */
async function resume(sessionId) {
  await control.call("resumeSession", { sessionId });
  location.hash = "#live";
}

/** @param {string} sessionId */
async function saveEvents(sessionId) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await sessionFile(sessionId, "events.tsv"));
  link.download = `${sessionId}_events.tsv`;
  link.click();
  URL.revokeObjectURL(link.href);
}

function table() {
  return html`<table>
    <thead>
      <tr><th>Started</th><th>Participant</th><th>Visit</th><th>Protocol</th><th>State</th><th></th></tr>
    </thead>
    <tbody>${sessions?.map(row)}</tbody>
  </table>`;
}

/** @param {api.Session} listed */
function row(listed) {
  const current = page.status.session?.session;
  const session = current && current.id === listed.id ? current : listed;
  const { id = "", startedUtc } = session;
  const resumeButton = html`<button
    class="primary"
    ?disabled=${isUnderWay(current)}
    @click=${() => attempt(resume(id))}
  >Resume</button>`;
  return html`<tr>
    <td class="quiet">${startedUtc ? DATE.format(new Date(startedUtc)) : nothing}</td>
    <td><strong>${session.participantId}</strong> ${tagsOf(session)}</td>
    <td>${session.visit}</td>
    <td>${session.protocol}</td>
    <td>${stateOf(session)}</td>
    <td>
      <div class="buttons">
        ${session.state === "SESSION_STATE_INTERRUPTED" ? resumeButton : nothing}
        <button @click=${() => attempt(saveEvents(id))}>Events</button>
        <button @click=${() => location.assign(`#report/${encodeURIComponent(id)}`)}>Report</button>
      </div>
    </td>
  </tr>`;
}
