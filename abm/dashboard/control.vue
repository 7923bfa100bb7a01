<template>
  <label class="control" :class="{ waiting }">
    <span class="caption-line">
      <b>{{ control.label }}</b>
      <span v-if="control.step"><b>{{ amount }}</b> {{ control.unit }}</span>
    </span>
    <select v-if="control.choices.length" :name="control.key" v-model="held" @change="send">
      <option v-for="(choice, at) in control.choices" :key="choice" :value="choice">{{ control.labels[at] || choice }}</option>
    </select>
    <input v-else-if="!control.step" type="text" :name="control.key" :placeholder="control.unit"
      maxlength="40" v-model="held" @change="send">
    <!-- The number follows the drag; the model hears only where it ends. -->
    <input v-else type="range" :name="control.key" :min="control.low" :max="control.high"
      :step="control.step" :value="held" @input="held = Number($event.target.value)" @change="send">
  </label>
</template>

<script>
module.exports = {
  data() { return { held: null, sent: 0 } },
  created() { this.held = this.control.value; this.sent = this.control.answered },
  computed: {
    waiting() { return this.sent > this.control.answered },
    amount() {
      const { currency, language } = this.control, value = Number(this.held)
      const cents = currency !== null && value >= 0.1 && value % 1
      const digits = value >= 100 ? { maximumFractionDigits: 0 }
        : cents ? { minimumFractionDigits: 2, maximumFractionDigits: 2 } : { maximumSignificantDigits: 3 }
      return `${currency || ""} ${value.toLocaleString(language, digits)}`.trim()
    },
  },
  // Once answered it shows the state's value, so a refused move goes back.
  watch: {
    control(now, old) {
      const news = now.answered !== old.answered || now.value !== old.value  // or typing is lost
      if (news && !this.waiting) this.held = now.value
    },
  },
  methods: { send() { this.choose({ value: this.held, turn: ++this.sent }) } },
}
</script>
