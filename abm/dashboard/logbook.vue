<template>
  <form class="logbook" ref="form" @submit.prevent="send('calibrate')">
    <label class="wide"><b>{{ words.file }}</b>
      <input type="file" ref="file" required @change="chosen">
    </label>
    <div class="wide reading" v-if="preview.headings">
      <p v-for="line in preview.lines">{{ line }}</p>
      <p v-if="preview.question" class="caveat">{{ preview.question }}</p>
      <div class="logbook" @change="send('look')">
        <label v-for="(label, name) in columns" :key="name"><b>{{ label }}</b>
          <select :name="name">
            <option value="">{{ words.found }}</option>
            <option v-for="heading in preview.headings" :key="heading" :value="heading">{{ heading }}</option>
          </select>
        </label>
      </div>
      <table v-if="preview.rows.length">
        <tr><th v-for="(_, name) in preview.rows[0]">{{ name }}</th></tr>
        <tr v-for="row in preview.rows"><td v-for="cell in row">{{ cell }}</td></tr>
      </table>
    </div>
    <details class="wide" :open="!!preview.question" @change="send('look')">
      <summary>{{ words.more }}</summary>
      <div class="logbook">
        <label v-for="(label, name) in hints" :key="name"><b>--{{ name }}</b>
          <input :name="name" :placeholder="label">
        </label>
      </div>
    </details>
    <label v-for="(label, name) in figures" :key="name" @change="name === 'by-species' && send('look')"><b>{{ label }}</b>
      <input :name="name" inputmode="decimal" :placeholder="'--' + name">
    </label>
    <label><b>{{ words.under }}</b>
      <select name="under">
        <option value="">{{ words.none }}</option>
        <option v-for="(label, name) in rules" :key="name" :value="name">{{ label }}</option>
      </select>
    </label>
    <label><b>{{ words.currency }}</b><input name="currency" maxlength="8" placeholder="R$"></label>
    <v-btn type="submit" color="primary" depressed :loading="busy">{{ words.calibrate }}</v-btn>
  </form>
</template>

<script>
module.exports = {
  methods: {
    chosen() {
      this.$refs.form.querySelectorAll("select").forEach(list => { list.value = "" })
      this.send("look")
    },
    send(action) {
      const file = this.$refs.file.files[0]
      if (!file) return
      const form = Object.fromEntries(new FormData(this.$refs.form))
      const post = content => this[action]({ ...form, name: file.name, size: file.size, content })
      if (file.size > this.most_bytes) return post("")  // refused by its size, unread
      const reader = new FileReader()
      reader.onload = () => post(reader.result.split("base64,")[1] || "")
      // A browser will not read a file that was saved again since it was chosen.
      reader.onerror = () => { this.$refs.file.value = ""; this.$refs.file.reportValidity() }
      reader.readAsDataURL(file)
    },
  },
}
</script>
