/** The URIs that tools give out. */

export const SCHEME = 'badgesmith://';

/** The MCP Apps view of `preview`. */
export const PREVIEW_VIEW = 'ui://badgesmith/preview.html';

export const pageAddress = (pageId: string): string => `${SCHEME}docs/${pageId}`;
export const previewAddress = (previewId: string): string => `${SCHEME}previews/${previewId}`;
