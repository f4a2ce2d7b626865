import { button, html, setText } from './dom';
import { merged } from './history';
import { LabView } from './lab-view';
import type { History, LiveHistory, Scene } from './model';
import { call, failureText, poll, post } from './server';

const POLL_MS = 250;

export async function showLiveLab(): Promise<void> {
  let history: History | undefined;
  let run: string | undefined;
  const failed = (error: unknown): void => {
    setText(view.status, failureText(error));
    view.status.dataset.state = 'bad';
  };
  const act = (path: string, body?: object): void => {
    view.seek(undefined);
    post(path, body).catch(failed);
  };
  const view: LabView = new LabView(await call<Scene>('web/scene'), (link) => {
    const broken = history?.faults.at(-1)?.links.some(([name]) => name === link);
    act(broken ? 'web/restore' : 'web/cut', { link });
  });
  const send = button('Send for 30 s', () => act('web/send'));
  view.actions.append(send, html('a', { href: 'web/saved', download: '' }, 'Save as HTML'));

  const refresh = async (): Promise<void> => {
    const next = await call<LiveHistory>(`web/history?after=${history?.cursor ?? 0}`);
    if ((run ??= next.run) !== next.run) return location.reload();
    history = history ? merged(history, next) : next;
    send.disabled = !next.canSend;
    setText(view.status, 'live');
    view.status.dataset.state = 'good';
    view.show(history);
  };
  poll(POLL_MS, refresh, failed);
}
