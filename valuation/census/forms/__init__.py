from valuation.census.forms.censuses import CensusForm, NewCensusForm, ParticipantForm, UploadForm
from valuation.census.forms.mapping import MappingForm

__all__ = ["CensusForm", "MappingForm", "NewCensusForm", "ParticipantForm", "UploadForm"]
