export const SIGNIN_SETTINGS = {};
