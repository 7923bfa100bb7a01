<template>
  <label class="control">
    <span class="caption-line">
      <b>{{ control.label }}</b>
      <span v-if="!control.choices.length"><b>{{ Number(held).toLocaleString(control.language, { maximumSignificantDigits: 6 }) }}</b> {{ control.unit }}</span>
    </span>
    <select v-if="control.choices.length" :name="control.key" v-model="held" @change="choose(held)">
      <option v-for="(choice, at) in control.choices" :key="choice" :value="choice">{{ control.labels[at] || choice }}</option>
    </select>
    <!-- The number follows the drag; the model hears only where it ends. -->
    <input v-else type="range" :name="control.key" :min="control.low" :max="control.high"
      :step="control.step" :value="held" @input="held = Number($event.target.value)"
      @change="choose(Number($event.target.value))">
  </label>
</template>

<script>
module.exports = {
  data() { return { held: null } },
  created() { this.held = this.control.value },
  watch: { control(now) { this.held = now.value } },
}
</script>
