name: Bug report
description: Something fails, or shows the wrong thing
labels: [bug]
body:
  - type: markdown
    attributes:
      value: To report a vulnerability, use the Security tab instead of this form.
  - type: textarea
    id: steps
    attributes:
      label: Steps
      description: >-
        The keys or command, and the crate and version. If you can, try again with `npm start` in the plugin's folder,
        which opens a Neovim without your config.
    validations:
      required: true
  - type: textarea
    id: outcome
    attributes:
      label: What you expected, and what happened
      description: "`:messages` has the whole text of a message that was shortened."
    validations:
      required: true
  - type: textarea
    id: health
    attributes:
      label: "Output of `:checkhealth rust-docs`"
      description: If you use only the command line, give `rust-docs --version`, `node --version` and your system.
      render: text
    validations:
      required: true
  - type: textarea
    id: log
    attributes:
      label: The log
      description: >-
        `:checkhealth rust-docs` says where it is, and so does the message of an unexpected error. Start Neovim or the
        command with `RUST_DOCS_LOG=debug` and repeat the steps, to add requests and timings. Read the log before you
        paste it, since it can name your folders and crates.
      render: text
