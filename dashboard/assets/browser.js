// The browser's end of dashboard/browser.py. Each errand is run once, however often the page is drawn.
const random = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), b => b.toString(16).padStart(2, '0')).join('');

function kept(storage, name, fresh) {
  try {
    const value = window[storage].getItem(`berthwise.${name}`) ?? fresh;
    window[storage].setItem(`berthwise.${name}`, value);
    return value;
  } catch {
    return fresh; // storage is switched off, so the work lasts as long as the page
  }
}

const errands = {
  introduce: () => ({
    browser: kept('localStorage', 'browser', random()),
    ticket: kept('localStorage', 'ticket', ''),
    tab: kept('sessionStorage', 'tab', random()),
  }),

  keep({storage, name, value}) {
    try {
      window[storage].setItem(`berthwise.${name}`, value);
    } catch {}
  },

  file({name, content}) {
    const bytes = Uint8Array.from(atob(content), letter => letter.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], {type: 'application/octet-stream'}));
    Object.assign(document.createElement('a'), {href, download: name}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  },

  picture({name, key, title}) {
    const chart = document.querySelector(`.st-key-${key} .js-plotly-plot`);
    if (!chart) return; // the planner has gone to another screen
    const layout = {
      ...chart.layout,
      font: {...chart.layout.font, family: 'Helvetica, Arial, sans-serif'}, // a picture cannot use the page's font
      title: {text: title, x: 0.01, y: 1, yanchor: 'top', pad: {t: 14}, font: {size: 15}},
      margin: {...chart.layout.margin, t: chart.layout.margin.t + 34},
    };
    const size = {width: chart.clientWidth, height: chart.clientHeight + 34};
    window.Plotly.downloadImage({data: chart.data, layout}, {format: 'png', filename: name, scale: 2, ...size});
  },
};

export default function ({data, setTriggerValue}) {
  const answers = (window.berthwiseAnswers ??= new Map());
  const fresh = data.filter(errand => !answers.has(errand.id));
  fresh.forEach(errand => answers.set(errand.id, errands[errand.kind](errand) ?? null));
  const report = () => setTriggerValue('report', Object.fromEntries(data.map(({id}) => [id, answers.get(id)])));
  if (fresh.length) report();

  // The page stays blank until an introduction is heard, so it is repeated, ever more slowly.
  const waiting = data.some(errand => errand.kind === 'introduce');
  window.berthwiseRepeats?.forEach(clearTimeout);
  window.berthwiseRepeats = waiting ? [3, 10, 30, 90].map(seconds => setTimeout(report, 1000 * seconds)) : [];
}
