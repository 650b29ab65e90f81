import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import { expect } from '@playwright/test';

import { PASSWORD, USER } from './gateway';
import { code, markdown, notebookOf } from './jupyter';

export const SETTINGS = 'jupyterlab-spark-tuner/plugin';

export const LAUNCH_OPTIONS = {
  executablePath: [
    process.env.CHROMIUM ?? 'chromium',
    'chromium-browser',
    'google-chrome'
  ]
    .flatMap(name => [
      name,
      ...process.env.PATH.split(delimiter).map(folder => join(folder, name))
    ])
    .find(existsSync)
};

/** JupyterLab and the panel, as a user works them. */
export class Lab {
  name;

  constructor(
    public page,
    public jupyter
  ) {}

  get panel() {
    return this.page.getByRole('region', { name: 'Spark Tuner' });
  }

  get count() {
    return this.panel.locator('.jp-SparkTuner-count');
  }

  get cells() {
    return this.page.locator('.jp-NotebookPanel .jp-Cell');
  }

  button(name) {
    return this.panel.getByRole('button', { name, exact: true });
  }

  slider(name) {
    return this.panel.getByRole('slider', { name });
  }

  field(name) {
    return this.panel.getByLabel(name, { exact: true });
  }

  /** Point sparkmagic's config.json at a gateway, as Microsoft's set-up does. */
  useSparkmagic(gateway, more = {}, password = PASSWORD) {
    this.jupyter.write('sparkmagic/config.json', {
      kernel_python_credentials: {
        url: `${gateway.url}/livy`,
        username: USER,
        base64_password: btoa(password)
      },
      ...more
    });
  }

  useSample() {
    this.jupyter.setSettings(SETTINGS, { cluster: 'sample' });
  }

  /** Load the page on a new notebook. */
  async open(
    cells = [markdown('# Sales'), code('spark.range(9)')],
    { kernel, metadata, route = 'lab/tree' } = {}
  ) {
    this.name = 'job.ipynb';
    this.jupyter.write(
      `notebooks/${this.name}`,
      notebookOf(cells, kernel, metadata)
    );
    await this.goTo(`${route}/${this.name}`);
    await expect(this.cells).toHaveCount(cells.length);
    await this.page.evaluate(
      () => window.jupyterapp.shell.currentWidget?.sessionContext?.ready
    );
  }

  async goTo(path) {
    await this.page.goto(
      `${this.jupyter.url}${path}?token=${this.jupyter.token}`
    );
    await this.page.waitForFunction(() =>
      window.jupyterapp?.restored.then(() => true)
    );
    await expect(this.page.locator('#jupyterlab-splash')).toHaveCount(0);
  }

  async openAnother(name, cells, kernel?) {
    if (cells) {
      this.jupyter.write(`notebooks/${name}`, notebookOf(cells, kernel));
    }
    this.name = name;
    await this.command('docmanager:open', { path: name });
    await this.page.evaluate(
      () => window.jupyterapp.shell.currentWidget.context.ready
    );
  }

  command(id, args = {}) {
    return this.page.evaluate(
      async ([id, args]) =>
        void (await window.jupyterapp.commands.execute(id, args)),
      [id, args]
    );
  }

  async togglePanel() {
    await this.page.locator('.jp-SideBar [data-id="spark-tuner"]').click();
  }

  async unfold(...titles) {
    for (const title of titles) {
      const summary = this.panel
        .locator('summary')
        .filter({ has: this.page.getByText(title, { exact: true }) });
      if (!(await summary.evaluate(node => node.parentElement.open))) {
        await summary.click();
      }
    }
  }

  /** A row of the cluster's facts. */
  async fact(name) {
    await this.unfold('Cluster');
    return this.panel
      .getByRole('table', { name: 'Cluster' })
      .getByRole('row', { name: new RegExp(`^${name}`) });
  }

  async connect(url, password = PASSWORD) {
    await this.field('Cluster name or URL').fill(url);
    await this.field('User').fill(USER);
    await this.field('Password').fill(password);
    await this.button('Connect').click();
  }

  async setSize(memory, cores) {
    await this.field('Executor memory, as a number').fill(memory);
    await this.field('Executor cores, as a number').fill(String(cores));
  }

  async insert() {
    await this.button('Insert tuned config').click();
    await expect(this.panel).toContainText(/(Inserted|Updated) the %%/);
  }

  /** The cells' text as the page has it. */
  sources() {
    return this.page.evaluate(() =>
      [...window.jupyterapp.shell.currentWidget.model.cells].map(cell =>
        cell.sharedModel.getSource()
      )
    );
  }

  save() {
    return this.page.evaluate(() =>
      window.jupyterapp.shell.currentWidget.context.save()
    );
  }

  /** Save, and read the notebook back from disk. */
  async saved() {
    await this.save();
    const notebook = this.jupyter.read(`notebooks/${this.name}`);
    return {
      ...notebook,
      sources: notebook.cells.map(cell => [cell.source].flat().join(''))
    };
  }

  /** Drag the sidebar's edge to a width. */
  async resizePanel(width) {
    const box = await this.panel.boundingBox();
    await this.page.mouse.move(box.x + box.width + 1, 400);
    await this.page.mouse.down();
    await this.page.mouse.move(box.x + width + 1, 400);
    await this.page.mouse.up();
  }
}

/** Gathers the uncaught errors that come from our code. */
export function errorsOn(page) {
  const errors = [];
  page.on(
    'pageerror',
    ({ stack = '' }) => /spark-tuner/.test(stack) && errors.push(stack)
  );
  return errors;
}

export const bodyOf = cell => JSON.parse(cell.slice(cell.indexOf('\n')));

/** The table that sparkmagic prints when a session starts. */
export function sessionOutput(id, appId) {
  const row = (tag, cells) =>
    `<tr>${cells.map(cell => `<${tag}>${cell}</${tag}>`).join('')}</tr>`;
  const head = row('th', [
    'ID',
    'YARN Application ID',
    'Kind',
    'State',
    'Spark UI',
    'Driver log',
    'User',
    'Current session?'
  ]);
  const html = `<table>${head}${row('td', [id, appId, 'pyspark', 'idle', '', '', 'None', '✔'])}</table>`;
  return {
    output_type: 'display_data',
    data: { 'text/html': html },
    metadata: {}
  };
}
