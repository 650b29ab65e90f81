import { expect } from '@playwright/test';

import { test } from '../support/fixtures';
import { code } from '../support/jupyter';
import { CLUSTERS } from '../support/scenes/first-screen';

const SLIDERS = ['Concurrent apps', 'Executor memory', 'Executor cores'];

/** The words that wrap in their middle, or stick out of the panel or their field. */
const spoiltWords = panel =>
  panel.evaluate(root => {
    const edge = root.getBoundingClientRect().right;
    const spoilt = [];
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    for (let text = texts.nextNode(); text; text = texts.nextNode()) {
      for (const { 0: word, index } of text.data.matchAll(/[\p{L}\p{N}]+/gu)) {
        const range = new Range();
        range.setStart(text, index);
        range.setEnd(text, index + word.length);
        const pieces = [...range.getClientRects()];
        if (
          pieces.some(({ top, right }) => top !== pieces[0].top || right > edge)
        ) {
          spoilt.push(`${word} in ${text.parentElement.outerHTML}`);
        }
      }
    }
    const ruler = document.createElement('canvas').getContext('2d');
    for (const field of root.querySelectorAll('select, input[type=text]')) {
      const shown = field.selectedOptions?.[0].text ?? field.value;
      ruler.font = getComputedStyle(field).font;
      const padding = field.selectedOptions ? 30 : 12;
      // No sidebar holds a run's name beside its id.
      const room = /application_/.test(shown) ? Infinity : field.clientWidth;
      if (ruler.measureText(shown).width > room - padding) {
        spoilt.push(shown);
      }
    }
    return spoilt;
  });

test.use({ viewport: { width: 1366, height: 768 } });

test('holds the first screen whole and still, and breaks no word', async ({
  lab,
  gateway,
  page
}) => {
  test.slow();
  lab.useSparkmagic(gateway);
  await lab.open([code('%%configure -f\n{"executorMemory": "20g"}')], {
    kernel: 'pysparkkernel'
  });
  await lab.togglePanel();
  const parts = [
    lab.count,
    lab.field('Workload'),
    ...SLIDERS.map(name => lab.slider(name)),
    lab.button('Insert tuned config')
  ];
  const places = () => Promise.all(parts.map(part => part.boundingBox()));
  for (const [name, scene] of Object.entries(CLUSTERS)) {
    await test.step(name, async () => {
      gateway.show(...scene);
      await lab.button('Refresh').click();
      await expect(await lab.fact('Workers')).toContainText(
        `Workers${scene[0].nodes[0].count}Y`
      );
      await lab.unfold('This session', 'Why this size', 'The cell');
      expect.soft(await spoiltWords(lab.panel)).toEqual([]);

      await lab.button('Help').scrollIntoViewIfNeeded();
      for (const part of [
        ...parts,
        lab.panel.locator('.jp-SparkTuner-effect')
      ]) {
        await expect(part).toBeInViewport({ ratio: 1 });
      }
      const before = await places();
      for (const slider of SLIDERS) {
        const { x, y, width, height } = await lab.slider(slider).boundingBox();
        await page.mouse.move(x + width / 2, y + height / 2);
        await page.mouse.down();
        for (const part of [0, 0.2, 1]) {
          await page.mouse.move(x + part * width, y + height / 2);
          expect.soft(await places()).toEqual(before);
        }
        await page.mouse.up();
        expect.soft(await spoiltWords(lab.panel), slider).toEqual([]);
        await lab.button(`Reset: ${slider}`).click();
      }
    });
  }
});
