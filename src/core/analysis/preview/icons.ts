import { type Html, html } from '../../text/html.js';

/** Strokes on a grid of 24. */
const PATHS = {
  mint: 'M12 3l2.2 6.8L21 12l-6.8 2.2L12 21l-2.2-6.8L3 12l6.8-2.2z',
  backing: 'M4 4h16v14H4zM7 18v2M17 18v2M12 8a3 3 0 100 6 3 3 0 000-6M15 11h2',
  escrow: 'M4 7h16v13H4zM4 7l12-3v3M16 13.5h.1',
  wrapper: 'M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  burn: 'M12 3c1 4 6 6 6 12a6 6 0 01-12 0c0-2 1-4 2.5-5 0 2 1 3 2 3 0-4 0-7 1.5-10z',
  anyone: 'M9 5a3 3 0 100 6 3 3 0 000-6M3 20a6 6 0 0112 0M16 5.2a3 3 0 010 5.6M18 14.8a6 6 0 013 5.2',
  named: 'M12 4a4 4 0 100 8 4 4 0 000-8M5 21a7 6 0 0114 0',
  nobody: 'M12 3a9 9 0 100 18 9 9 0 000-18M6 6l12 12',
  locked: 'M5 11h14v9H5zM8 11V8a4 4 0 018 0v3',
  open: 'M5 11h14v9H5zM8 11V8a4 4 0 017.5-2',
  tick: 'M5 13l4.5 4.5L19 7',
  alert: 'M12 4l9 16H3zM12 10v4M12 17v.1',
};

export function icon(name: keyof typeof PATHS): Html {
  return html`<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${PATHS[name]}"/></svg>`;
}
