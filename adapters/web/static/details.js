// A patient's history, and lists of patients, in a dialog that stays up to date.

import { fill } from "./morph.js";
import { request } from "./server.js";

const dialog = document.getElementById("detail");
const content = dialog.lastElementChild;
let shown = null;
let loading = false;

async function load(wanted) {
  let html = document.getElementById("unreachable").innerHTML;
  loading = true;
  try {
    html = await (await request(wanted.path, wanted)).text();
  } catch {
    // The words above stand.
  }
  loading = false;
  if (wanted === shown) fill(content, html);
}

async function open(path, query) {
  shown = { path, query };
  await load(shown);
  if (!dialog.open) dialog.showModal();
  if (!dialog.contains(document.activeElement)) dialog.querySelector("button").focus();
  dialog.scrollTop = 0;
}

export function refreshDetails() {
  if (dialog.open && !loading) load(shown);
}

document.addEventListener("click", (event) => {
  const { patient, place, trouble } = event.target.closest("button")?.dataset ?? {};
  if (patient) open(`patients/${patient}`);
  else if (place) open("patients", { place });
  else if (trouble) open("patients", { trouble });
});

document.getElementById("finder").addEventListener("submit", (event) => {
  event.preventDefault();
  open("patients", { find: event.target.elements.find.value });
});

// A lane of patients is one stop for Tab, and the arrows move within it.
document.addEventListener("keydown", (event) => {
  const row = event.target.closest("[data-arrows] > li");
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.querySelector("button").focus();
});
