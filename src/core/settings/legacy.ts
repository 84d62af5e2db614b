export const LEGACY_SETTINGS = {};
