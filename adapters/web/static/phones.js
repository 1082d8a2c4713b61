// The demo's phones. What they receive comes with the board's own updates.

import { request } from "./server.js";

document.querySelector(".phones").addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const body = new URLSearchParams(new FormData(form));
  if (event.submitter?.name) body.append(event.submitter.name, event.submitter.value);
  body.set("token", document.getElementById("board").dataset.token);
  await request(form.getAttribute("action"), { body });
  form.reset();
});
