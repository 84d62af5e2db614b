export const DEPLOY_SETTINGS = {};
