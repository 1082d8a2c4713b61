// Talking to the server: requests, and the stream of changes.

const PATIENCE_MS = 10000;
const SILENCE_MS = 6000; // The server speaks every two seconds, so this catches a link that only hangs.
const RETRY_MS = 1000;

function address(path, values = {}) {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(values)) query.set(name, value);
  return `${path}?${query}`;
}

export async function request(path, { query, body } = {}) {
  const method = body ? "POST" : "GET";
  const response = await fetch(address(path, query), { method, body, signal: AbortSignal.timeout(PATIENCE_MS) });
  // The session has ended, so nothing must stay on the page.
  if (response.status === 401) location.reload();
  if (!response.ok && response.status !== 404) throw new Error(`${path}: ${response.status}`);
  return response;
}

export function listen({ onSections, onLost }) {
  let stream, watchdog;

  function hangUp() {
    stream?.close();
    clearTimeout(watchdog);
  }

  function expect() {
    clearTimeout(watchdog);
    watchdog = setTimeout(lose, SILENCE_MS);
  }

  function lose() {
    hangUp();
    onLost();
    // A stream cannot tell a refusal from an outage, and a request can.
    request("patients/0").catch(() => {});
    watchdog = setTimeout(connect, RETRY_MS);
  }

  function connect() {
    hangUp();
    // A browser allows six connections to a host, and tabs that nobody sees must not use them up.
    if (document.hidden) return;
    stream = new EventSource(address("events"));
    stream.addEventListener("message", (event) => {
      expect();
      onSections(JSON.parse(event.data));
    });
    stream.addEventListener("signed-out", () => location.reload());
    stream.addEventListener("error", lose);
    expect();
  }

  document.addEventListener("visibilitychange", connect);
  connect();
}
