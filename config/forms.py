"""How forms are rendered."""

from django.forms.renderers import TemplatesSetting


class Renderer(TemplatesSetting):
    """Renders every form by templates/_form.html."""

    form_template_name = "_form.html"
