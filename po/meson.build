# po/update maintains the template and the catalogues.
catalogues = i18n.gettext(meson.project_name())[0]

test('translations', find_program('update'), args: '--check', protocol: 'tap', suite: 'po')
