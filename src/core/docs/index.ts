import { TEMPLATES } from '../templates/index.js';
import type { Page } from './page.js';
import { actions } from './pages/actions.js';
import { approvals } from './pages/approvals.js';
import { coins } from './pages/coins.js';
import { concepts } from './pages/concepts.js';
import { deploying } from './pages/deploying.js';
import { editing } from './pages/editing.js';
import { errors } from './pages/errors.js';
import { permissions } from './pages/permissions.js';
import { recipes } from './pages/recipes.js';
import { scenarios } from './pages/scenarios.js';
import { signIn } from './pages/sign-in.js';
import { vaults } from './pages/vaults.js';
import { templatePage } from './template-page.js';

/** Every page, in reading order. */
export const PAGES: readonly Page[] = [
  concepts,
  approvals,
  permissions,
  vaults,
  coins,
  actions,
  editing,
  recipes,
  scenarios,
  deploying,
  signIn,
  errors,
  ...TEMPLATES.map(templatePage),
];
