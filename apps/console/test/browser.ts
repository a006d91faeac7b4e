import { findProgram, startWeir, until } from '@weir/testkit';
import { SimulatedSwitch } from '@weir/testkit/switch';
import { chromium } from 'playwright-core';

const WAIT_MS = 60_000;
const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

/** A controller and a browser. A `step` fails if the page throws, breaks its policy, or asks anyone else for anything. */
export async function openConsole(t, options = {}) {
  const { args = [], headers } = options;
  const weir = await startWeir({ workers: 2, args: ['--stats-interval', '300', ...args], headers });
  t.teardown(() => weir.stop());
  const browser = await chromium.launch({ executablePath: findProgram('chromium'), args: FLAGS });
  t.teardown(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  page.setDefaultTimeout(WAIT_MS);

  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()));
  page.on('request', (request) => request.url().startsWith(`${weir.url}/`) || faults.push(request.url()));

  const step = (name, body) =>
    t.test(name, async (t) => {
      await body(t);
      t.strictSame(faults.splice(0), [], 'the page had no fault');
    });

  async function connect(switchOptions = {}) {
    const device = new SimulatedSwitch(switchOptions);
    t.teardown(() => device.stop());
    await device.connect(weir.openflowPort, { reconnect: true });
    await weir.waitForDevice(device.id);
    return device;
  }

  /** Waits until the text is visible within `selector`. */
  const sees = (text, selector = 'main') =>
    page.locator(selector).getByText(text).filter({ visible: true }).first().waitFor();
  const focused = () =>
    page.evaluate(() => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent);

  /** Presses Tab until the element with this name has the focus. */
  async function tabTo(name) {
    await until(
      async () => (await focused()).startsWith(name) || (await page.keyboard.press('Tab')),
      `the focus on ${name}`,
      { interval: 1 },
    );
  }

  return { weir, page, step, connect, sees, focused, tabTo, visit: (hash) => page.goto(`${weir.url}/#/${hash}`) };
}

export function flow(id, port, more = {}) {
  const action = [{ order: 0, 'output-action': { 'output-node-connector': '2' } }];
  const instructions = { instruction: [{ order: 0, 'apply-actions': { action } }] };
  return { id, table_id: 0, priority: 10, match: { 'in-port': String(port) }, instructions, ...more };
}
