# Put your own values in a file of this form and pass it with --configfile. See README.md here.
format_version: 1
studies: {}
sweeps: {}
