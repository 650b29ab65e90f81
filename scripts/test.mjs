// Runs every suite, or those named: npm test -- unit browser
import { installPythonGroup, setUp, setUpJava } from './setup.mjs';
import { announce, attempt, works } from './shell.mjs';

/** What a suite may need of the system, and how to get it. */
const NEEDS = {
  chromium: {
    isMet: () =>
      [
        process.env.CHROMIUM ?? 'chromium',
        'chromium-browser',
        'google-chrome'
      ].some(name => works([name, '--version'])),
    advice: 'Chromium, on the PATH or named by CHROMIUM (Debian: chromium)'
  },
  java: {
    isMet: () => works(['javac', '-version']) && works(['mvn', '--version']),
    advice: 'JDK 17 and Maven (Debian: openjdk-17-jdk-headless maven)'
  },
  kerberos: {
    isMet: () =>
      works(['krb5-config', '--version']) && works(['cc', '--version']),
    advice: "Kerberos's headers and a C compiler (Debian: libkrb5-dev gcc)"
  },
  kdc: {
    isMet: () =>
      works([
        'sh',
        '-c',
        'PATH="$PATH:/usr/sbin"; command -v krb5kdc && command -v kadmin.local && command -v kinit'
      ]),
    advice: 'a Kerberos KDC (Debian: krb5-admin-server krb5-kdc krb5-user)'
  }
};

/** @param {string} project */
const jest = project => ['jest', '--selectProjects', project];

/** @type {Record<string, {needs?: (keyof typeof NEEDS)[], python?: string[], commands: string[][]}>} */
const SUITES = {
  lint: {
    python: ['test'],
    commands: [
      ['prettier', '--check', '.'],
      ['eslint', '--max-warnings', '0', '.'],
      ['stylelint', 'style/*.css'],
      ['tsc', '--noEmit'],
      ['tsc', '--project', 'scripts'],
      ['ruff', 'check'],
      ['ruff', 'format', '--check'],
      ['mypy']
    ]
  },
  unit: { python: ['test'], commands: [jest('unit')] },
  relay: { python: ['test'], commands: [['pytest', '--quiet', 'tests/relay']] },
  kerberos: {
    needs: ['kerberos', 'kdc'],
    python: ['test', 'sparkmagic'],
    commands: [['pytest', '--quiet', 'tests/kerberos']]
  },
  browser: {
    needs: ['chromium'],
    commands: [['playwright', 'test', '--project', 'browser', '--workers=2']]
  },
  sparkmagic: {
    needs: ['chromium', 'kerberos'],
    python: ['sparkmagic'],
    commands: [['playwright', 'test', '--project', 'sparkmagic']]
  },
  yarn: { needs: ['java'], commands: [[...jest('yarn'), '--maxWorkers=2']] },
  stack: {
    needs: ['java', 'kerberos'],
    python: ['spark', 'sparkmagic'],
    commands: [[...jest('stack'), '--runInBand']]
  },
  livy: {
    needs: ['chromium', 'java', 'kerberos'],
    python: ['spark', 'sparkmagic'],
    commands: [['playwright', 'test', '--project', 'livy']]
  },
  install: {
    needs: ['chromium'],
    commands: [
      [
        'playwright',
        'test',
        '--project',
        'install',
        '--workers=2',
        '--fully-parallel'
      ]
    ]
  }
};

const names =
  process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = names.find(name => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(
    `There is no suite "${unknown}". The suites: ${Object.keys(SUITES).join(', ')}.`
  );
  process.exit(2);
}

/** @param {string} name */
function runSuite(name) {
  const { needs = [], python = [], commands } = SUITES[name];
  if (name === 'livy' && !process.env.LIVY_HOME) {
    return 'not run: set LIVY_HOME to a full Livy installation';
  }
  const missing = needs
    .filter(need => !NEEDS[need].isMet())
    .map(need => NEEDS[need].advice);
  if (missing.length > 0) {
    const outcome = process.env.CI === 'true' ? 'FAILED' : 'not run';
    return `${outcome}: install ${missing.join(', and ')}`;
  }
  python.forEach(installPythonGroup);
  if (needs.includes('java')) {
    setUpJava();
  }
  announce(`Suite: ${name}`);
  const started = Date.now();
  const failures = commands.filter(command => !attempt(command));
  return `${failures.length > 0 ? 'FAILED' : 'passed'} in ${Math.round((Date.now() - started) / 1000)} s`;
}

setUp();
const outcomes = names.map(runSuite);
announce('Suites');
names.forEach((name, index) =>
  console.log(`${name.padEnd(12)}${outcomes[index]}`)
);
process.exit(outcomes.some(outcome => outcome.startsWith('FAILED')) ? 1 : 0);
