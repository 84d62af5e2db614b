/** The page's one style sheet. Its policy allows this text by its hash, and no `style` attribute. */
export const STYLES = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f4f5f8, #0e1117);
  --card: light-dark(#ffffff, #171b24);
  --sunken: light-dark(#f4f5f8, #1f2430);
  --line: light-dark(#dfe2ea, #2d3444);
  --ink: light-dark(#171a22, #e9ecf3);
  --soft: light-dark(#565e70, #a2abbe);
  --green: light-dark(#0b7347, #58d69b);
  --blue: light-dark(#2456c9, #8db2ff);
  --amber: light-dark(#8f5300, #f2bb5c);
  --red: light-dark(#bb2433, #ff8f98);
  --violet: light-dark(#6c3fc5, #c0a4ff);
  --teal: light-dark(#086f7d, #5fd3e3);
  --tone: var(--soft);
}
* { box-sizing: border-box; margin: 0; min-width: 0; }
body {
  background: var(--page); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.55 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif;
}
main { max-width: 1060px; margin: auto; padding: clamp(14px, 3.5vw, 32px); display: grid; gap: 16px; }
h1 { font-size: clamp(24px, 4.5vw, 32px); line-height: 1.15; letter-spacing: -0.02em; }
h2 { font-size: 17px; letter-spacing: -0.01em; }
dt, .eyebrow { font-size: 12px; font-weight: 700; letter-spacing: 0.05em; text-transform: uppercase; color: var(--soft); }
ul { padding: 0; list-style: none; }
a { color: inherit; text-decoration: none; }
code, .address { font: 0.88em ui-monospace, SFMono-Regular, Menlo, Consolas, "Liberation Mono", monospace; }
svg { width: 18px; height: 18px; flex: none; fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
.soft, footer { color: var(--soft); font-size: 13.5px; }

.green, .mint, .deposit, .pass, .locked, .success { --tone: var(--green); }
.blue, .move, .pay, .info, .guaranteed { --tone: var(--blue); }
.amber, .warn, .warning, .open, .partly, .unknown { --tone: var(--amber); }
.red, .seize, .fail, .error, .critical, .failure { --tone: var(--red); }
.violet, .withdraw { --tone: var(--violet); }
.teal, .wrap, .unwrap { --tone: var(--teal); }

header, .card { display: grid; gap: 12px; align-content: start; }
header { gap: 8px; overflow: clip; }
.row { display: flex; flex-wrap: wrap; gap: 6px 12px; align-items: center; }
.spread { justify-content: space-between; }
.lead { font-size: 16px; }
.card { overflow: clip; background: var(--card); border: 1px solid var(--line); border-radius: 14px; padding: clamp(14px, 2.5vw, 20px); }
.columns { columns: 380px 2; column-gap: 16px; }
.columns > * { break-inside: avoid; }
.columns > :not(:last-child) { margin-bottom: 16px; }
.columns > :only-child { column-span: all; }
.pill {
  display: inline-flex; gap: 5px; align-items: center; flex: none; padding: 1px 9px; border-radius: 99px; font-size: 12.5px; font-weight: 700;
  color: var(--tone); background: color-mix(in srgb, var(--tone) 11%, var(--card));
}
.pill svg { width: 14px; height: 14px; stroke-width: 2.2; }
header a .pill { font-size: 14px; padding: 4px 13px; border: 1px solid color-mix(in srgb, var(--tone) 35%, transparent); }
.address { white-space: nowrap; }
.address.whole { white-space: normal; }
.address::before { content: ""; display: inline-block; width: 0.62em; height: 0.62em; margin-right: 0.3em; border-radius: 50%; background: var(--tone); }
.quoted { padding: 0 3px; border-radius: 4px; font-style: italic; color: var(--soft); background: color-mix(in srgb, var(--soft) 11%, transparent); }

.entry { display: grid; grid-template-columns: 190px minmax(0, 1fr); gap: 2px 20px; padding: 10px 0; border-top: 1px solid var(--line); }
.entry:last-child { padding-bottom: 0; }
dl:first-child > .entry:first-child { padding-top: 0; border-top: 0; }
.entry dt { padding-top: 2px; }

.flow { display: grid; grid-template-columns: minmax(0, 5fr) minmax(0, 9fr) minmax(0, 5fr); gap: 0 8px; align-items: start; padding: 12px 0; border-top: 1px solid var(--line); }
.flow:last-child { padding-bottom: 0; }
.flow.dead { --tone: var(--soft); }
.flow.dead .shaft { border-top-style: dashed; }
.party { display: flex; gap: 10px; align-items: center; min-height: 54px; padding: 8px 12px; border-radius: 11px; background: var(--sunken); border: 1px solid var(--line); font-size: 14px; line-height: 1.35; }
.party .soft { font-size: 12.5px; }
.party > svg { width: 22px; height: 22px; color: var(--soft); }
.arrow { display: grid; gap: 7px; text-align: center; font-size: 14px; line-height: 1.35; }
.arrow b { color: var(--tone); }
.shaft { position: relative; margin-right: 6px; border-top: 2px solid var(--tone); }
.shaft::after { content: ""; position: absolute; right: -12px; top: -7px; border: 6px solid transparent; border-left: 10px solid var(--tone); }
.tags { display: flex; flex-wrap: wrap; gap: 5px; justify-content: center; align-items: start; min-height: 21px; }
.tags.start { justify-content: start; margin-top: 8px; }
.tags.start li { font-weight: 400; }
.tags li { padding: 2px 10px; border-radius: 7px; font-size: 13px; font-weight: 600; background: color-mix(in srgb, var(--tone) 11%, var(--card)); }

.rows > li { padding: 8px 0; border-top: 1px solid var(--line); font-size: 14px; }
.rows > li:last-child { padding-bottom: 0; }
.split { display: flex; gap: 12px; justify-content: space-between; align-items: baseline; }
.split > .pill { align-self: start; }
.change { color: var(--tone); font-weight: 700; text-align: right; font-variant-numeric: tabular-nums; }
.finding { display: grid; gap: 4px; padding: 2px 0 2px 12px; border-left: 3px solid var(--tone); font-size: 14px; }
.points { display: grid; gap: 5px; font-size: 14.5px; }
.points > li { overflow: clip; }
.points ul { margin-top: 2px; padding-left: 20px; list-style: disc; color: var(--soft); }

@media (max-width: 640px) {
  .flow, .entry { grid-template-columns: minmax(0, 1fr); }
  .party { min-height: 42px; }
  .arrow { position: relative; padding: 12px 0 12px 44px; text-align: left; }
  .shaft { position: absolute; inset: 4px auto 10px 23px; border: 0; border-left: 2px solid var(--tone); }
  .flow.dead .shaft { border-top: 0; border-left-style: dashed; }
  .shaft::after { inset: auto auto -13px -7px; border: 6px solid transparent; border-top: 10px solid var(--tone); }
  .tags { justify-content: start; min-height: 0; }
}
`;
