import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type Page, chromium } from 'playwright-core';
import { serveHttp } from '../../src/api/server';
import { silentLogger as log } from '../../src/core/environment';
import { routerPageRoutes } from '../../src/web/router-routes';
import { describeIf } from '../support/describe-if';
import { newLab } from '../support/lab';
import { eventually } from '../support/rig/wait';
import { during } from '../support/show';
import { MARKUP, diamond, metro } from '../support/web';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

describeIf(executablePath !== undefined, 'chromium on PATH', 'the web view', () => {
  const folder = mkdtempSync(join(tmpdir(), 'p4pim web '));
  const children: ChildProcess[] = [];
  let browser: Browser;
  let page: Page;
  let errors: string[];
  let requests: string[];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1360, height: 770 } });
    [errors, requests] = [[], []];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
  });
  afterEach(async () => {
    await page.close();
    for (const child of children.splice(0)) child.kill('SIGKILL');
  });

  /** The built command. */
  function p4pim(...words: string[]) {
    const child = spawn(process.execPath, [join(__dirname, '../../dist/cli/main.js'), ...words]);
    children.push(child);
    const program = {
      child,
      output: '',
      exited: once(child, 'close').then(([status]) => status),
      says: (text: string): Promise<void> =>
        eventually(() => expect(program.output).toContain(text)),
    };
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (data) => (program.output += data));
    return program;
  }

  /** Runs the demo, or `file`. */
  function lab(file: object | undefined, ...flags: string[]) {
    const path = join(folder, 'lab.json');
    if (file) writeFileSync(path, JSON.stringify(file));
    return p4pim('lab', ...(file ? [path] : []), ...flags);
  }

  async function openOffline(path: string) {
    await page.context().setOffline(true);
    requests.length = 0;
    await page.goto(pathToFileURL(path).href);
    expect(requests).toEqual([pathToFileURL(path).href]);
  }

  async function openSaved(file?: object) {
    const path = join(folder, 'run.html');
    expect(await lab(file, '--html', path).exited).toBe(0);
    await openOffline(path);
  }

  async function screenshot(name: string) {
    const to = process.env.P4PIM_SCREENSHOTS;
    if (!to) return;
    mkdirSync(to, { recursive: true });
    await page.locator('h1').click();
    await page.screenshot({ path: join(to, `${name}.png`), fullPage: true });
  }

  /** The links over which a kind of tree reaches a node. */
  const into = (node: string, kind: string) =>
    page
      .locator(`.branches .${kind}[data-to="${node}"]`)
      .evaluateAll((paths) => [...new Set(paths.map((path) => path.dataset.link))]);
  const comesBy = (node: string, kind: string, ...links: string[]) =>
    eventually(async () => expect(await into(node, kind)).toEqual(links));
  const seek = (ms: number) => page.getByLabel('Time').fill(String(ms));

  async function expectLegible(nodes: number, links: number) {
    const boxes = (selector: string) =>
      page
        .locator(selector)
        .evaluateAll((all) =>
          all.map((each) => ({ text: each.textContent, ...each.getBoundingClientRect().toJSON() })),
        );
    const texts = await boxes('.map text');
    expect(texts).toHaveLength(2 * nodes + links);
    for (const all of [texts, await boxes('.node rect, .tag rect')]) {
      const overlapping = all.flatMap((a, i) =>
        all
          .slice(0, i)
          .filter(
            (b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
          )
          .map((b) => [a.text, b.text]),
      );
      expect(overlapping).toEqual([]);
    }
    const names = await boxes('.node .name, .tag text');
    const frames = await boxes('.node rect, .tag rect');
    const [map] = await boxes('.map');
    names.forEach((name, i) => {
      expect(name.height).toBeGreaterThanOrEqual(11);
      expect(name.width).toBeLessThan(frames[i].width);
      expect(name.left > map.left && name.right < map.right).toBe(true);
    });
  }

  test('a click cuts a link and the tree moves; a key restores it; the run is saved', async () => {
    const program = lab(diamond(), '--web');
    await program.says('http://127.0.0.1:');
    const url = /http:\S+/.exec(program.output)![0];
    await page.goto(url);
    await comesBy('edge', 'source', 'north-edge');
    await comesBy('edge', 'secondary', 'south-edge');
    await page.getByRole('button', { name: 'Send for 30 s' }).click();
    await page.getByText('20 pps · no gap').waitFor();

    await page.locator('.tag[data-link=head-north] text').click();
    await comesBy('edge', 'source', 'south-edge');
    await page.getByText('link head-north is cut').first().waitFor({ state: 'attached' });
    await page.getByText(/20 pps · gap \d+ ms/).waitFor();
    await screenshot('live');
    await page.getByRole('button', { name: 'Link head-north, cut' }).press('Enter');
    await comesBy('north', 'source', 'head-north');
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);

    const download = page.waitForEvent('download');
    await page.getByRole('link', { name: 'Save as HTML' }).click();
    await (await download).saveAs(join(folder, 'download.html'));
    await openOffline(join(folder, 'download.html'));
    expect(await page.locator('.events').textContent()).toContain('link head-north is up');
    program.child.kill('SIGINT');
    expect(await program.exited).toBe(0);
    expect(errors.filter((error) => !error.includes('ERR_INTERNET_DISCONNECTED'))).toEqual([]);
  });

  test('the saved demo replays offline', async () => {
    await openSaved();
    expect(await page.locator('.facts').allTextContents()).toEqual([
      expect.stringMatching(/gap 1,0\d\d ms/),
      expect.stringMatching(/gap \d ms/),
      '0 pps · no gap',
    ]);
    expect(await into('plain', 'source')).toEqual(['blue-plain']);
    await seek(9900);
    expect(await into('plain', 'source')).toEqual(['red-plain']);
    expect(await into('rtp', 'secondary')).toEqual(['blue-rtp']);
    expect(await page.locator('.facts').first().textContent()).toBe('1,000 pps · no gap');
    await seek(10_500);
    expect(await page.locator('.tag[data-state=cut] text').textContent()).toBe('red-fibre');
    await expectLegible(10, 12);
    await screenshot('web');
    expect(errors).toEqual([]);
  });

  test('4 routers are legible, and a title of markup stays text', async () => {
    await openSaved(diamond());
    expect(await page.locator('h1').textContent()).toBe(MARKUP);
    expect(await page.locator('img').count()).toBe(0);
    await page.getByLabel('Group').selectOption('239.1.1.1');
    expect(await into('edge', 'shared')).toEqual(['south-edge']);
    expect(await into('edge', 'source')).toEqual(['north-edge']);
    expect(await page.locator('[data-role=RP] .name').textContent()).toBe('south');
    await expectLegible(7, 6);
    await screenshot('4-routers');
    expect(errors).toEqual([]);
  });

  test('30 routers are legible', async () => {
    const file = metro();
    expect(file.routers).toHaveLength(30);
    await openSaved(file);
    await screenshot('30-routers');
    await expectLegible(35, Object.keys(file.links).length);
    expect(errors).toEqual([]);
  });

  test("a router's page asks for the token, then shows neighbours, rates and events", async () => {
    const network = newLab(diamond());
    await network.start();
    const router = network.router('edge').controller!;
    Object.assign(router.config, { name: MARKUP });
    const token = 'a-token-for-this-test';
    const endpoint = { host: '127.0.0.1', port: 0 };
    const server = await serveHttp({ endpoint, token, routes: routerPageRoutes(router), log });
    try {
      await network.runUntil('7s');
      network.apply({ down: 'south-edge' });
      network.apply({ send: '232.1.1.2', host: 'camera', pps: 100, for: '1h' });
      network.apply({ join: '232.1.1.2', host: 'tv', source: 'camera' });
      await page.goto(`http://127.0.0.1:${server.endpoint.port}/`);
      await page.getByLabel('Token').fill(token);
      await page.keyboard.press('Enter');
      const cells = page.locator('tr', { hasText: '232.1.1.2' }).locator('td');
      const hasRate = async () =>
        expect(Math.abs(Number((await cells.allTextContents())[5]) - 100)).toBeLessThan(10);
      await during(network, eventually(hasRate));
      expect(await page.locator('h1').textContent()).toBe(MARKUP);
      expect(await page.locator('.neighbors').textContent()).toContain('north-edge');
      expect(await page.locator('.events .bad').first().textContent()).toContain('south-edge');
      await screenshot('router');
    } finally {
      await server.close();
    }
  });

  test('p4pim run serves the page at its API address', async () => {
    const path = join(folder, 'router.json');
    const interfaces = { lan: { port: 1, address: '198.18.1.1/24' } };
    writeFileSync(path, JSON.stringify({ name: 'edge', api: '127.0.0.1:0', interfaces }));
    const program = p4pim('run', '-c', path);
    await program.says('has started');
    await page.goto(/http:\S+/.exec(program.output)![0]);
    await page.getByText('primary').waitFor();
    expect(await page.locator('h1').textContent()).toBe('edge');
    expect(await page.locator('.events').textContent()).toContain('Connected to the switch');
    expect(errors).toEqual([]);
  });
});
