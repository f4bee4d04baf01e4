// A notice for each probe that is in alert or unknown, where it can be acknowledged.
import { request, streamPath } from './api.js';
import { element, fill, keyed } from './dom.js';
import { instant, moment } from './format.js';
import { finding, isUnknown, whyUnknown } from './probe-state.js';

export function alerts(name) {
  const node = element('div.stack.alerts');
  const notices = keyed(node, (probe) => probeNotice(name, probe));
  return {
    node,
    show(stream) {
      const troubled = [...stream.probes.filter(({ alert }) => alert), ...stream.probes.filter((probe) => !probe.alert && isUnknown(probe))];
      notices(troubled.map((probe) => probe.name)).forEach((view, index) => view.show(troubled[index], stream));
    },
  };
}

export const acknowledgement = ({ time, note, by }) => `Acknowledged ${moment(time)}${by ? ` by ${by}` : ''}${note ? `: ${note}` : ''}`;

function probeNotice(name, probe) {
  const title = element('strong', { role: 'alert' });
  const text = element('span');
  const detail = element('small');
  const refusal = element('p', { role: 'alert' });
  const note = element('input', { type: 'text', placeholder: 'Note', 'aria-label': `Note on ${probe}` });
  const form = element('form.row', { submit }, note, element('button', {}, 'Acknowledge'), refusal);
  const node = element('div.notice.row.apart', {}, element('p', {}, title, ' ', text, detail), form);

  async function submit(event) {
    event.preventDefault();
    try {
      const headers = { 'Content-Type': 'application/json' };
      await request(`${streamPath(name)}/probes/acknowledge`, { method: 'POST', headers, body: JSON.stringify({ probe, note: note.value }) });
      form.reset();
      fill(refusal);
    } catch (error) {
      fill(refusal, `Not acknowledged. ${error.message}`);
    }
  }

  return {
    node,
    show(reading, stream) {
      const { alert, since, acknowledged } = reading;
      node.classList.toggle('bad', Boolean(alert));
      node.classList.toggle('warn', !alert);
      fill(title, `${alert ? 'Alert' : 'Unknown'}: ${probe}.`);
      fill(text, isUnknown(reading) ? [alert && 'Unknown, alert still raised. ', whyUnknown(reading)] : finding(reading, stream));
      fill(detail, since && `Since ${instant(since)}. `, acknowledged && acknowledgement(acknowledged));
      form.hidden = Boolean(acknowledged);
    },
  };
}
