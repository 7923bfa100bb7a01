<template>
  <form class="logbook" @submit.prevent="submit">
    <label class="wide"><b>Logbook: a CSV file or a workbook, with year, catch and effort</b>
      <input type="file" ref="file" required>
    </label>
    <label v-for="(label, name) in figures" :key="name"><b>{{ label }}</b>
      <input :name="name" inputmode="decimal" :placeholder="'--' + name">
    </label>
    <label><b>Currency's sign</b><input name="currency" maxlength="8" placeholder="R$"></label>
    <details class="wide">
      <summary>If a message asks for more</summary>
      <div class="logbook">
        <label v-for="(label, name) in hints" :key="name"><b>--{{ name }}</b>
          <input :name="name" :placeholder="label">
        </label>
      </div>
    </details>
    <v-btn type="submit" color="primary" depressed :loading="busy">Calibrate</v-btn>
  </form>
</template>

<script>
module.exports = {
  methods: {
    submit(event) {
      const file = this.$refs.file.files[0]
      const form = Object.fromEntries(new FormData(event.target))
      const send = content => this.calibrate({ ...form, name: file.name, size: file.size, content })
      if (file.size > this.most_bytes) return send("")  // refused by its size, unread
      const reader = new FileReader()
      reader.onload = () => send(reader.result.split("base64,")[1] || "")
      // A browser will not read a file that was saved again since it was chosen.
      reader.onerror = () => { this.$refs.file.value = ""; this.$refs.file.reportValidity() }
      reader.readAsDataURL(file)
    },
  },
}
</script>
