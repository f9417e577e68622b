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

if gegl_dep.found() and have_gimp
  metainfo = i18n.merge_file(
    input: 'org.gimp.GIMP.Plugin.Respline.metainfo.xml.in',
    output: 'org.gimp.GIMP.Plugin.Respline.metainfo.xml',
    po_dir: meson.project_source_root() / 'po',
    install: true,
    install_dir: get_option('datadir') / 'metainfo',
  )
endif
