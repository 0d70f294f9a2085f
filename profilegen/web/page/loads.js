// How the design stands up to its job: its margins, its motor, and the load on each turn.

import { live } from "./live.js";

const { computed, ref } = Vue;

const FIRST_MARGINS = 8;
// The ratios at the two ends of a bar, whose scale is logarithmic.
const [EMPTY, FULL] = [0.5, 20];

const share = (ratio) => `${100 * Math.min(Math.max(Math.log(ratio / EMPTY) / Math.log(FULL / EMPTY), 0.02), 1)}%`;

export const Margins = {
  props: { margins: Array },
  setup(props) {
    const all = ref(false);
    // None that fails is ever folded away.
    const first = computed(() => props.margins.filter((each, i) => i < FIRST_MARGINS || each.ratio < 1));
    return { all, first, share };
  },
  template: `
    <section id="margins" class="card">
      <h2>Margins <span class="soft">limit over demand; under 1 fails</span></h2>
      <ol>
        <li v-for="each in all ? margins : first" :class="each.ratio < 1 ? 'error' : 'passed'">
          <span class="title">{{ each.title }}</span>
          <span class="soft">{{ each.limit }} / {{ each.demand }} {{ each.unit }}</span>
          <span class="gauge"><i :style="{ width: share(each.ratio) }"></i><u :style="{ left: share(1) }"></u></span>
          <b>{{ each.shown }}</b>
        </li>
      </ol>
      <button v-if="first.length < margins.length" class="link more" :aria-expanded="all" @click="all = !all">
        {{ all ? 'Only the least' : 'All ' + margins.length + ' margins' }}
      </button>
    </section>`,
};

const Plot = {
  props: ["name", "alt"],
  setup: () => ({ live }),
  template: `
    <div class="plot" :aria-busy="live.plotting">
      <img v-if="live.plots[name]" :class="{ faded: live.plotting }" :src="'data:image/png;base64,' + live.plots[name]" :alt="alt">
      <span v-else class="soft">{{ live.plotting ? 'Drawing…' : 'It could not be drawn.' }}</span>
    </div>`,
};

export const Loads = {
  props: { motor: Array },
  components: { Plot },
  template: `
    <div class="halves">
      <section v-if="motor.length" id="motor" class="card">
        <h2>Motor <span class="soft">without its rotor's inertia or the drag of bearings and guides</span></h2>
        <dl><div v-for="each in motor"><dt>{{ each.label }}</dt><dd>{{ each.value }}</dd></div></dl>
        <Plot name="motor" alt="The motor's speed and torque over one cycle"/>
      </section>
      <section id="turns" class="card">
        <h2>Load on each turn</h2>
        <p class="soft">The turns of a roller do not share the load evenly. The most loaded one limits the threads.</p>
        <Plot name="turn_loads" alt="The axial load on each turn of one roller"/>
      </section>
    </div>`,
};
