/** Text that is already safe to put in a page. */
export class Html {
  constructor(readonly markup: string) {}
}

export type HtmlPart = Html | string | number | bigint | false | undefined | readonly HtmlPart[];

/** A template tag that escapes everything put into it but other {@link Html}. Attribute values must be quoted. */
export function html(strings: TemplateStringsArray, ...parts: HtmlPart[]): Html {
  return new Html(strings.reduce((markup, text, index) => markup + render(parts[index - 1]) + text));
}

function render(part: HtmlPart): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return part.map(render).join('');
  if (part === false || part === undefined) return '';
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
