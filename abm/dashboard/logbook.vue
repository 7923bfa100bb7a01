<template>
  <form class="logbook" @submit.prevent="submit">
    <label class="file"><b>{{ form.words.file }}</b>
      <input type="file" class="unseen" @change="chosen">
      <span><a>{{ form.words.choose }}</a> {{ name }}</span>
    </label>
    <div class="reading" ref="reading" :class="{ stale: waiting }">
      <p v-for="line in preview.lines">{{ line }}</p>
      <p v-if="preview.question" class="problem" role="alert">{{ preview.question }}</p>
      <table v-if="preview.rows.length">
        <tr><th v-for="(_, key) in preview.rows[0]">{{ key }}</th></tr>
        <tr v-for="row in preview.rows"><td v-for="cell in row">{{ cell }}</td></tr>
      </table>
    </div>
    <component v-for="(fields, group) in form.groups" :key="group" :is="group === 'more' ? 'details' : 'div'"
      v-show="group !== 'columns' || preview.headings.length" :ref="group" :class="group">
      <summary v-if="group === 'more'">{{ form.words.more }}</summary>
      <div class="fields" @change="send('look')">
        <label v-for="(field, key) in fields" :key="key"><b>{{ field.label }}</b>
          <select v-if="Object.keys(field.choices).length" :name="key" v-model="typed[key]">
            <option value="">{{ field.blank }}</option>
            <option v-for="(label, value) in field.choices" :key="value" :value="value">{{ label }}</option>
          </select>
          <select v-else-if="group === 'columns'" :name="key" v-model="typed[key]">
            <option value="">{{ field.blank }}</option>
            <option v-for="heading in preview.headings" :key="heading" :value="heading">{{ heading }}</option>
          </select>
          <input v-else :name="key" :placeholder="field.blank" v-model="typed[key]">
        </label>
      </div>
    </component>
    <v-btn type="submit" color="primary" depressed :disabled="!name" :loading="busy">{{ form.words.calibrate }}</v-btn>
  </form>
</template>

<script>
module.exports = {
  data() { return { typed: {}, name: "", file: null, sent: 0 } },
  created() {
    const keys = Object.values(this.form.groups).flatMap(Object.keys)
    this.typed = Object.fromEntries(keys.map(key => [key, ""]))
  },
  computed: { waiting() { return this.sent > this.answered } },
  watch: { "preview.question"(question) { if (question) this.$refs.more[0].open = true } },
  methods: {
    chosen({ target }) {
      const file = target.files[0]
      if (!file) return
      if (this.name) this.form.answers.forEach(key => { this.typed[key] = "" })
      this.name = file.name
      this.file = piracemaRead(target, this.most_bytes)
      this.send("look")
    },
    submit() {
      if (this.preview.question) this.$refs.reading.scrollIntoView({ block: "nearest" })
      this.send("calibrate")
    },
    send(action) {
      if (!this.file) return
      const typed = { ...this.typed }, turn = ++this.sent
      this.file.then(file => this[action]({ form: { ...typed, ...file }, turn }))
    },
  },
}
</script>
