// Changes only what differs, so that an update moves nobody's focus or scroll position.

export function fill(element, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(element, template.content);
}

function morphChildren(current, wanted) {
  const wantedIds = new Set([...wanted.children].map((child) => child.id));
  const kept = new Map();
  for (const child of [...current.children].filter((child) => child.id)) {
    if (wantedIds.has(child.id)) kept.set(child.id, child);
    else child.remove();
  }

  let next = current.firstChild;
  for (const node of [...wanted.childNodes]) {
    const match = node.id ? kept.get(node.id) : isAlike(next, node) && next;
    if (match && node.id) next = dropUpTo(match, next);
    if (match && match === next) next = next.nextSibling;
    else current.insertBefore(match || node, next);
    if (match) morph(match, node);
  }
  while (next) next = drop(next);
}

// Moving a node takes its focus away, so the blank text before it goes instead.
function dropUpTo(match, next) {
  while (next && next !== match && next.nodeType === Node.TEXT_NODE) next = drop(next);
  return next;
}

function drop(node) {
  const following = node.nextSibling;
  node.remove();
  return following;
}

// A control is never reused for another patient or command: a press under way must not land on it.
function isAlike(current, wanted) {
  if (!current || current.id || current.nodeName !== wanted.nodeName) return false;
  return current.value === wanted.value && current.dataset?.patient === wanted.dataset?.patient;
}

function morph(current, wanted) {
  if (current.isEqualNode(wanted)) return;
  if (current.nodeType !== Node.ELEMENT_NODE) {
    current.nodeValue = wanted.nodeValue;
    return;
  }
  for (const name of current.getAttributeNames()) {
    if (!wanted.hasAttribute(name)) current.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) current.setAttribute(name, value);
  morphChildren(current, wanted);
}
