// Finds elements by tag and class quickly. jsdom's own engine compiles each selector, and Plotly uses hundreds.

const SIMPLE = /^[a-z]*(\.[a-z][\w-]*)*$/i;

/** Makes a jsdom window's elements answer selectors such as `g`, `.xtick` and `g.xtick` by a walk of their tree. */
export function addQuickSelectors({ Element: { prototype } }: { Element: typeof Element }): void {
  const { querySelector, querySelectorAll } = prototype;
  Object.assign(prototype, {
    querySelector(this: Element, selector: string) {
      return SIMPLE.test(selector)
        ? (find(this, selector, 1)[0] ?? null)
        : querySelector.call(this, selector);
    },
    querySelectorAll(this: Element, selector: string) {
      return SIMPLE.test(selector) ? find(this, selector, Infinity) : querySelectorAll.call(this, selector);
    },
  });
}

function find(root: Element, selector: string, most: number): Element[] {
  const [tag, ...classes] = selector.split(".");
  const found: Element[] = [];
  const visit = (parent: Element): void => {
    for (
      let child = parent.firstElementChild;
      child && found.length < most;
      child = child.nextElementSibling
    ) {
      if ((tag === "" || child.localName === tag) && hasClasses(child, classes)) found.push(child);
      visit(child);
    }
  };
  visit(root);
  return found;
}

function hasClasses(element: Element, classes: string[]): boolean {
  const own = ` ${element.getAttribute("class") ?? ""} `;
  return classes.every((name) => own.includes(` ${name} `));
}
