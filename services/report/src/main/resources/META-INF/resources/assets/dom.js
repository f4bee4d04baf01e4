/** Makes an element. Children that are strings become text, so nothing that a user wrote is ever read as markup. */
export function element(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      node.addEventListener(name, value);
    } else {
      node.setAttribute(name, value);
    }
  }
  node.append(...present(children));
  return node;
}

/** Replaces a node's children unless they would look the same, which spares selections and screen readers. */
export function fill(node, ...children) {
  const next = present(children).map((child) => (typeof child === 'string' ? new Text(child) : child));
  const now = node.childNodes;
  if (next.length !== now.length || next.some((child, index) => !child.isEqualNode(now[index]))) {
    node.replaceChildren(...next);
  }
}

/** Keeps one view for each key, in order, so that focus and charts outlive an update. */
export function keyed(parent, create) {
  let views = new Map();
  return (keys) => {
    const before = views;
    views = new Map(keys.map((key) => [key, before.get(key) ?? create(key)]));
    for (const [key, view] of before) {
      if (!views.has(key)) {
        view.node.remove();
        view.close?.();
      }
    }
    [...views.values()].forEach(({ node }, index) => {
      if (parent.children[index] !== node) {
        parent.insertBefore(node, parent.children[index] ?? null);
      }
    });
    return [...views.values()];
  };
}

export const notice = (kind, title, text) => element(`p.notice.${kind}`, {}, element('strong', {}, title), ' ', text);
export const badge = (kind, text) => element(`span.badge.${kind}`, {}, text);
export const table = (titles, body) => element('div.scroll', {},
  element('table', {}, element('thead', {}, element('tr', {}, titles.map((title) => element('th', {}, title)))), body));
export const heading = (text) => element('h1', { tabindex: -1 }, text);
export const themeColour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** Calls back when a node's size or the colour scheme changes, until the returned function is called. */
export function onNewLook(node, redraw) {
  const scheme = matchMedia('(prefers-color-scheme: dark)');
  const sizes = new ResizeObserver(redraw);
  sizes.observe(node);
  scheme.addEventListener('change', redraw);
  return () => {
    sizes.disconnect();
    scheme.removeEventListener('change', redraw);
  };
}

function present(children) {
  return children.flat().filter((child) => child !== null && child !== undefined && child !== false && child !== '');
}
