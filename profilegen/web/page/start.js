// The ways to start: the job, earlier work, an example or a design file.

import { Columns, useGlances } from "./columns.js";
import { job, JobCard, startJob } from "./jobs.js";
import { post } from "./server.js";
import { Finding } from "./sheet.js";
import { forget, isSaved, nameOf, recalled, remember, timeOf, works } from "./works.js";

const { computed, reactive, ref, watch } = Vue;

const EXAMPLE_LINE = "800 kg, lifted, 150 mm, 2 s, 200,000 times, safety factor 2";

const sizing = computed(() => (job.value?.name === "size" ? job.value : null));

const DemandField = {
  props: ["demand", "wanted", "error"],
  components: { Finding },
  template: `
    <div class="field" :class="{ error }">
      <div class="row">
        <label :for="'wanted-' + demand.name">{{ demand.label }}</label>
        <select v-if="Object.keys(demand.choices).length" :id="'wanted-' + demand.name" :value="wanted[demand.name] ?? ''"
            :class="{ unset: !wanted[demand.name] }" @change="wanted[demand.name] = $event.target.value">
          <option value="">({{ demand.hint }})</option><option v-for="(words, value) in demand.choices" :value="value">{{ words }}</option>
        </select>
        <input v-else :id="'wanted-' + demand.name" v-model="wanted[demand.name]" :placeholder="demand.hint" :aria-invalid="Boolean(error)" autocomplete="off">
        <span class="unit">{{ demand.unit }}</span>
      </div>
      <Finding v-if="error" :finding="error" read-only/>
      <p v-else class="soft">{{ demand.help }}</p>
    </div>`,
};

const Candidates = {
  props: ["answer"],
  emits: ["open"],
  components: { Columns },
  setup(props) {
    const glanceOf = useGlances(() => props.answer.drafts);
    return { columns: computed(() => props.answer.drafts.map((draft, at) => ({ title: `${at + 1}. ${draft.name}`, glance: glanceOf(draft) }))) };
  },
  template: `
    <Columns v-slot="{ at }" :columns="columns">
      <button :class="{ primary: !at }" @click="$emit('open', answer.drafts[at])">Open</button>
    </Columns>`,
};

const JobForm = {
  props: ["demands"],
  emits: ["draft"],
  components: { Candidates, DemandField, Finding, JobCard },
  setup(props) {
    const before = recalled("job") ?? {};
    const [wanted, line, lineError] = [reactive(before.wanted ?? {}), ref(before.line ?? ""), ref(null)];
    // The line as it was last read, and the fields that it filled. What is then typed in a field stands until the line changes.
    const read = reactive(before.read ?? { line: "", names: [] });
    watch([wanted, line, read], () => remember("job", { wanted, line: line.value, read }));

    async function readLine() {
      const text = line.value;
      const answer = text === read.line ? {} : await post("line", { line: text });
      if (text !== line.value) return;
      lineError.value = answer.error ?? null;
      if (!answer.fields) return;
      for (const name of read.names) delete wanted[name];
      Object.assign(wanted, answer.fields);
      Object.assign(read, { line: text, names: Object.keys(answer.fields) });
    }
    async function search() {
      await readLine();
      if (!lineError.value) startJob("size", { ...wanted });
    }
    function clear() {
      for (const name of Object.keys(wanted)) delete wanted[name];
      Object.assign(read, { line: "", names: [] });
      [line.value, lineError.value] = ["", null];
    }
    function accept(offer) {
      for (const [name, value] of Object.entries(offer.change)) wanted[name] = String(value ?? "");
      search();
    }
    const inWords = (offer) => Object.entries(offer.change).map(([name, value]) => {
      const demand = props.demands.find((each) => each.name === name);
      return `${demand?.label.toLowerCase() ?? name}: ${value === null ? demand?.hint : `${demand?.choices[value] ?? value} ${demand?.unit ?? ""}`}`.trim();
    }).join("; ");

    const group = (name) => props.demands.filter((each) => each.group === name);
    const isAsSearched = (name) => (wanted[name] ?? "") === (sizing.value.options[name] ?? "");
    const errorAt = ({ name }) => (sizing.value?.answer?.error?.key === name && isAsSearched(name) ? sizing.value.answer.error : null);
    const showsMore = ref(false);
    watch(() => group("more").some((each) => wanted[each.name] || errorAt(each)), (matters) => (showsMore.value ||= matters), { immediate: true });
    return {
      wanted, line, lineError, showsMore, sizing, readLine, search, clear, accept, inWords, group, errorAt, EXAMPLE_LINE,
      isMistyped: computed(() => props.demands.some((each) => each.name === sizing.value.answer?.error?.key)),
      outdated: computed(() => !props.demands.every((each) => isAsSearched(each.name))),
    };
  },
  template: `
    <form id="wanted" class="card" @submit.prevent="search">
      <div class="line">
        <input v-model="line" aria-label="The job in one line" :placeholder="'such as ' + EXAMPLE_LINE" autocomplete="off" @change="readLine">
        <button class="primary">Find designs</button>
      </div>
      <Finding v-if="lineError" :finding="lineError" read-only/>
      <p class="soft">Say it in one line, or fill in what you know: a mass and its move, a force, or a screw that you have bought.</p>
      <div v-for="name in ['job', 'making', 'more']" v-show="name !== 'more' || showsMore" class="demands">
        <DemandField v-for="each in group(name)" :demand="each" :wanted="wanted" :error="errorAt(each)"/>
      </div>
      <p class="controls">
        <button type="button" class="link" :aria-expanded="showsMore" @click="showsMore = !showsMore">{{ showsMore ? 'Fewer demands' : 'More demands' }}</button>
        <button type="button" class="link" @click="clear">Clear</button>
      </p>
    </form>
    <JobCard v-if="sizing && !isMistyped">
      <p v-if="outdated" class="finding warning">You have changed the job since this search.</p>
      <Candidates v-if="sizing.answer.drafts.length" :answer="sizing.answer" :class="{ faded: outdated }" @open="$emit('draft', $event)"/>
      <Finding v-for="finding in sizing.answer.result.findings" :finding="finding" read-only/>
      <button v-for="offer in sizing.answer.offers" class="fix info" @click="accept(offer)">Try {{ inWords(offer) }}</button>
    </JobCard>`,
};

export const StartPage = {
  props: ["examples", "demands", "file"],
  emits: ["example", "opened", "file", "draft", "work"],
  components: { JobForm },
  setup() {
    const remove = (work) => (isSaved(work) || confirm(`${nameOf(work.draft)} is not saved. Remove it all the same?`)) && forget(work);
    return { works, isSaved, nameOf, timeOf, remove };
  },
  template: `
    <main class="start">
      <section>
        <h2>What must it do?</h2>
        <JobForm :demands="demands" @draft="$emit('draft', $event)"/>
      </section>
      <section v-if="works.length" id="works">
        <h2>Or go on with your work <span class="soft">which this browser keeps</span></h2>
        <ul class="card">
          <li v-for="work in works" :key="work.id">
            <button class="link" @click="$emit('work', work)">{{ nameOf(work.draft) }}</button>
            <span class="soft">{{ timeOf(work) }}{{ isSaved(work) ? '' : ', not saved' }}</span>
            <button class="link close" @click="remove(work)">Remove</button>
          </li>
        </ul>
      </section>
      <section>
        <h2>Or start from an example</h2>
        <div class="examples">
          <button v-for="(title, name) in examples" @click="$emit('example', name)"><b>{{ name }}</b> {{ title }}</button>
        </div>
      </section>
      <section>
        <h2>Or open a design file</h2>
        <p class="controls">
          <button v-if="file" @click="$emit('opened')">Open {{ file }} again</button>
          <label class="button">Choose a file…<input type="file" accept=".toml" @change="$emit('file', $event)"></label>
          <span class="soft">You can also drop it on this page.</span>
        </p>
      </section>
    </main>`,
};
