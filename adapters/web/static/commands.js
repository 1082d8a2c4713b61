// Forms marked data-command go to the desk, and its answer appears above the command box.

import { request } from "./server.js";

const SETTLING_MS = 700;
const READ_BACK_MS = 60000; // A question or a refusal stays until it is dealt with.

const board = document.getElementById("board");
const answer = document.getElementById("answer");
const box = document.getElementById("command-text");

// Until a command is answered it keeps its key, so that sending it again cannot record it twice.
const unanswered = new Map();
const underWay = new Set();

// A button that has just slid under a finger refuses the press: it was meant for another patient.
export function steadily(update) {
  const buttons = () => [...board.querySelectorAll("[data-steady] [data-command] button")];
  const before = new Map(buttons().map((button) => [button, button.getBoundingClientRect().top]));
  update();
  for (const button of buttons()) {
    const moved = before.get(button) !== button.getBoundingClientRect().top;
    if (moved) button.animate({ opacity: [0.2, 0.6] }, SETTLING_MS);
  }
}

function tell(template) {
  answer.innerHTML = document.getElementById(template).innerHTML;
}

function newKey() {
  // crypto.randomUUID needs HTTPS, which a command post's own network may lack.
  return [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join("-");
}

async function send(form, submitter) {
  const body = new URLSearchParams(new FormData(form));
  if (submitter?.name) body.append(submitter.name, submitter.value);
  const command = body.toString();
  if (underWay.has(command)) return;
  if (!unanswered.has(command)) unanswered.set(command, newKey());
  body.set("key", unanswered.get(command));
  body.set("token", board.dataset.token);

  underWay.add(command);
  tell("sending");
  try {
    const response = await request("command", { body });
    if (!response.ok) throw new Error(response.statusText);
    answer.innerHTML = await response.text();
    unanswered.delete(command);
    const readBack = answer.querySelector(".reply");
    setTimeout(() => readBack?.remove(), READ_BACK_MS);
    // A refused line stays to be corrected, and so does whatever has been typed since.
    const untouched = new URLSearchParams(new FormData(form)).toString() === command;
    if (untouched && !answer.querySelector(".refusal")) form.reset();
  } catch {
    tell("unconfirmed");
  } finally {
    underWay.delete(command);
  }
}

board.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-command]")) return;
  event.preventDefault();
  if (event.submitter?.getAnimations().length) tell("moved");
  else send(event.target, event.submitter);
});

answer.addEventListener("click", (event) => {
  if (event.target.matches("[data-dismiss]")) answer.replaceChildren();
});

box.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  box.form.requestSubmit();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") answer.replaceChildren();
  if (event.key === "/" && !event.target.matches("textarea, input:not([type=range])")) {
    event.preventDefault();
    box.focus();
  }
});
