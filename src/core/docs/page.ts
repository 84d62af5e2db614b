import type { JsonObject } from '../text/json.js';

/** A page of the documentation that ships in the package. */
export interface Page {
  /** The last part of its address: `concepts`, or `templates/vault`. */
  readonly id: string;
  readonly title: string;
  /** One sentence, for lists. */
  readonly summary: string;
  /** Markdown, from the title on. */
  readonly text: string;
}

export function definePage({ body, ...page }: Omit<Page, 'text'> & { readonly body: string }): Page {
  return { ...page, text: `# ${page.title}\n\n${page.summary}\n\n${body.trim()}\n` };
}

/** A tool call. A test makes every one of them, in the order of its page. */
export function example(tool: string, args: JsonObject): string {
  return `\`\`\`json\n${JSON.stringify({ tool, arguments: args })}\n\`\`\``;
}

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(head), line(head.map(() => '---')), ...rows.map(line)].join('\n');
}
