subdir('kernel')
subdir('core')
if gegl_dep.found()
  subdir('gegl')
  subdir('cli')
  subdir('gimp')
  subdir('bench')
endif
