"""The forms in which engineers upload a strong-motion record and describe its channels."""

from typing import NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace

from ekijoka.problems import InputError
from evaluation.forms.fields import PlainNumberField
from evaluation.forms.helpers import add_refusal, read_uploads
from evaluation.models import Recording
from evaluation.models.site_response import MAX_NAME_LENGTH
from evaluation.services import motion_records
from evaluation.site_response.channels import Channel
from evaluation.site_response.ground_model import MAX_DEPTH_M
from evaluation.site_response.records import MAX_BYTES

# The attributes of a channel that can be edited, in the order of the page's columns, with their lowest and highest.
_CHANNEL_RANGES = {
    "depth_m": (0, 10 * MAX_DEPTH_M),
    "azimuth": (-360, 360),  # degrees
    "effective_stress": (0.1, 10_000),  # kN/m²
}


class ChannelRow(NamedTuple):
    """One row of the table of channels."""

    channel: Channel
    fields: list[forms.BoundField | None]  # one for each column; None where the column does not apply to the channel


class RecordForm(forms.Form):
    """The names of a record's earthquake and station."""

    name = forms.CharField(required=False, max_length=MAX_NAME_LENGTH, label=_("Name of the earthquake"))
    site = forms.CharField(required=False, max_length=200, label=_("Station"))


class RecordUploadForm(RecordForm):
    """The files of a new record, with its names."""

    uploads: list[tuple[str, bytes]]  # the name and the content of each file, once the form is valid

    def clean(self) -> None:
        if self.errors:
            return
        self.uploads = read_uploads(self, MAX_BYTES)
        if not self.uploads:
            self.add_error(None, gettext("Choose the files: at most 50 MB in all."))


class ChannelsForm(RecordForm):
    """A stored record's names, and what its files may not say of each channel: depth, azimuth and effective stress."""

    channels: list[Channel]  # as edited, once the form is valid

    def __init__(self, data: QueryDict | None, recording: Recording) -> None:
        super().__init__(data, initial={"name": recording.name, "site": recording.site})
        self.fields["name"].required = True
        self._stored_channels = recording.channels
        for index, channel in enumerate(self._stored_channels):
            self._add_field("depth_m", index, gettext("Depth (m)"), channel.depth_m)
            if channel.is_horizontal:
                self._add_field("azimuth", index, gettext("Azimuth (°)"), channel.azimuth)
            if channel.is_pore:
                self._add_field("effective_stress", index, "σv′ (kN/m²)", channel.effective_stress, required=False)

    def _add_field(self, attribute: str, index: int, label: str, initial: float | None, required: bool = True) -> None:
        field = PlainNumberField(required=required, initial=initial)
        field.widget.attrs["aria-label"] = f"{label} {index + 1}"
        self.fields[_field_name(attribute, index)] = field

    def rows(self) -> list[ChannelRow]:
        """Return each channel with its fields, for the template."""
        rows = []
        for index, channel in enumerate(self._stored_channels):
            names = [_field_name(attribute, index) for attribute in _CHANNEL_RANGES]
            fields = [self[name] if name in self.fields else None for name in names]
            rows.append(ChannelRow(channel, fields))
        return rows

    def clean(self) -> None:
        self.channels = [self._clean_channel(index, channel) for index, channel in enumerate(self._stored_channels)]
        if self.errors:
            return
        try:
            motion_records.build_array(self.channels)
        except InputError as refusal:
            add_refusal(self, refusal)

    def _clean_channel(self, index: int, channel: Channel) -> Channel:
        """Return the channel with the values of its fields, and mark those that are out of range."""
        changes = {}
        for attribute, (lowest, highest) in _CHANNEL_RANGES.items():
            name = _field_name(attribute, index)
            if name not in self.cleaned_data:
                continue
            value = self.cleaned_data[name]
            if value is None or lowest <= value <= highest:
                changes[attribute] = value
            else:
                self.add_error(name, f"{lowest:g}～{highest:g}")
        return replace(channel, **changes)


def _field_name(attribute: str, channel_index: int) -> str:
    return f"{attribute}-{channel_index}"
