# `./run translations` lists the sources in POTFILES, and brings the catalogues up to date.
import('i18n').gettext(meson.project_name(), preset: 'glib', args: ['--add-location=file', '--add-comments=Translators'])
