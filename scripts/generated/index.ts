import { bundleManifest, registryEntry } from './manifests.js';
import { settingsPage, toolsPage } from './pages.js';

/** The files that follow from the tool registry and the settings, by path. A test fails when one has drifted. */
export function generatedFiles(): Record<string, string> {
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  return {
    'manifest.json': json(bundleManifest()),
    'server.json': json(registryEntry()),
    'docs/tools.md': toolsPage(),
    'docs/settings.md': settingsPage(),
  };
}
