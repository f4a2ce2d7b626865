type Attributes = Readonly<Record<string, string | number>>;
type Child = Node | string;

/** Strings become text nodes. Nothing in the page is ever parsed as HTML. */
function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export const html = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] => filled(document.createElement(tag), attributes, children);

export const svg = (tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement =>
  filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const card = (name: string, title: string, ...children: Child[]): HTMLElement =>
  html('section', { class: `card ${name}` }, html('h2', {}, title), ...children);

export const banner = (title: Child, ...children: Child[]): HTMLElement =>
  html('header', {}, html('span', { class: 'brand' }, 'p4pim'), html('h1', {}, title), ...children);

export function button(label: string, action: () => void): HTMLButtonElement {
  const element = html('button', { type: 'button' }, label);
  element.addEventListener('click', action);
  return element;
}

/** Leaves the same text alone, so that a screen reader does not repeat it. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export const seconds = (ms: number): string => `${(ms / 1000).toFixed(3)} s`;

export const count = (value: number): string =>
  value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 1 : 0 });

export function duration(ms: number): string {
  if (ms < 10_000) return `${count(ms)} ms`;
  if (ms < 120_000) return `${count(ms / 1000)} s`;
  return ms < 7_200_000 ? `${count(ms / 60_000)} min` : `${count(ms / 3_600_000)} h`;
}
