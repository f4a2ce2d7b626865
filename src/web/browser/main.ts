import { setText } from './dom';
import { LabView } from './lab-view';
import { showLiveLab } from './live-lab';
import type { Boot } from './model';
import { showRouter } from './router-view';

const boot = JSON.parse(document.getElementById('boot')!.textContent) as Boot;

if (boot.page === 'saved') {
  const view = new LabView(boot.scene);
  setText(view.status, 'saved run');
  view.show(boot.history);
} else if (boot.page === 'router') {
  showRouter();
} else {
  showLiveLab().catch(() =>
    setText(document.body, 'The lab does not answer. Reload to try again.'),
  );
}
