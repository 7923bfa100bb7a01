<template>
  <label class="opener" :class="{ waiting }">
    <input type="file" accept=".toml" class="unseen" @change="chosen"><span>{{ label }}</span>
  </label>
</template>

<script>
// It opens a saved scenario, and is all that knows of the browser's window.
module.exports = {
  data() { return { waiting: false } },
  created() {
    // A file too large is refused by its size, unread. The same file can be chosen again.
    window.piracemaRead = (input, most) => new Promise(done => {
      const file = input.files[0], reader = new FileReader()
      const give = text => done({ name: file.name, size: file.size, content: (text || "").split("base64,")[1] || "" })
      reader.onloadend = () => give(reader.result)
      file.size > most ? give("") : reader.readAsDataURL(file)
      input.value = ""
    })
  },
  mounted() {
    const phone = matchMedia("(max-width: 600px)")
    phone.onchange = () => this.resize(phone.matches)
    phone.onchange()
    document.documentElement.lang = this.language
  },
  watch: {
    language(code) { document.documentElement.lang = code },
    answered() { this.waiting = false },
  },
  methods: {
    chosen({ target }) {
      if (!target.files[0]) return
      this.waiting = true
      piracemaRead(target, this.most_bytes).then(file => this.load(file))
    },
  },
}
</script>
