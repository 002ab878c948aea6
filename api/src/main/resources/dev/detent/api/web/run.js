// The run form, made from a JobConfig's options.
import { newId, order, timeInput } from './actions.js';
import { ask, field } from './dialog.js';
import { h } from './dom.js';
import { jobLink } from './parts.js';
import { timeOf, zone } from './time.js';

const checkbox = (name, checked, value) => h('input', { type: 'checkbox', name, checked: Boolean(checked), value });

/** For each type of option, its control and a way to read it. */
const CONTROLS = {
  Bool({ name, bool = {} }, label) {
    const input = checkbox(name, bool.default);
    return [h('label.row', input, label), () => input.checked];
  },
  String({ name, required, string = {} }, label) {
    const input = h('input', { name, required, value: string.default, autocomplete: 'off' });
    return [field(label, input), () => input.value];
  },
  Select({ name, required, select }, label) {
    const choices = (select.values ?? []).map((value) => h('option', { value, selected: value === select.default }, value));
    if (select.allowCustom) {
      const input = h('input', { name, required, value: select.default, list: `values-${name}`, autocomplete: 'off' });
      return [field(label, [input, h('datalist', { id: `values-${name}` }, choices)], 'Choose one, or type another.'), () => input.value];
    }
    const input = h('select', { name, required }, !select.default && h('option'), choices);
    return [field(label, input), () => input.value];
  },
  Multi({ name, multi }, label) {
    const defaults = multi.default ?? [];
    const boxes = [...new Set([...(multi.values ?? []), ...defaults])].map((value) => checkbox(name, defaults.includes(value), value));
    const others = h('input.grow', { 'aria-label': `${label}: other values`, placeholder: 'Others: a, b' });
    return [
      h('fieldset.row', h('legend', label), boxes.map((box) => h('label.nowrap', box, ' ', box.value)), multi.allowCustom && others),
      () => [...boxes.filter((box) => box.checked).map((box) => box.value), ...others.value.split(',').map((value) => value.trim()).filter(Boolean)],
    ];
  },
  Date({ name, required }, label) {
    const input = timeInput({ name, required });
    return [field(label, input, `In ${zone()}.`), () => input.value && withOffset(input)];
  },
};

/** An option's date is printed at the offset that it was given in, so that must be the typist's. */
function withOffset(input) {
  const minutes = (new Date(`${input.value}Z`) - new Date(timeOf(input))) / 60_000;
  return `${input.value}:00${minutes < 0 ? '-' : '+'}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
}

export function run(config, options) {
  const id = newId();
  const controls = options.map((option) =>
    CONTROLS[option.type](option, `${option.label || option.name}${option.required ? ' (required)' : ''}`));
  ask({
    title: `Run ${config.name}`,
    fields: options.length ? controls.map(([control]) => control) : h('p.muted', 'Starts one Job now. The schedule stays as it is.'),
    verb: 'Run',
    async submit() {
      const optionValues = Object.fromEntries(options.map(({ name }, i) => [name, controls[i][1]()]));
      const { jobs } = await order(config, 'run', { id, optionValues });
      location.hash = jobLink(config, jobs[0]);
    },
  });
}
