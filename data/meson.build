if gegl_dep.found()
  install_man(configure_file(
    input: 'respline.1.in',
    output: 'respline.1',
    configuration: {'VERSION': meson.project_version()},
  ))
  install_data('respline.bash',
    install_dir: get_option('datadir') / 'bash-completion' / 'completions',
    rename: 'respline',
  )
endif
