import { defineConfig } from '@playwright/test';

import { LAUNCH_OPTIONS } from './tests/support/lab';

export default defineConfig({
  projects: [
    'browser',
    'sparkmagic',
    'classic',
    'livy',
    'install',
    'bench',
    'screenshots'
  ].map(name => ({
    name,
    testDir: `tests/${name}`,
    testMatch: '*.spec.ts'
  })),
  forbidOnly: true,
  workers: 1,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    viewport: { width: 1280, height: 768 },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: LAUNCH_OPTIONS
  }
});
