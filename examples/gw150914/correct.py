"""Corrects a bilby result for GW150914 from IMRPhenomXAS to IMRPhenomXHM. Usage: correct.py RESULT H1.hdf5 L1.hdf5 H1-PSD L1-PSD"""

import sys

import bilby
from gwpy.timeseries import TimeSeries

import wavemend

START = 1126259460  # of the 4 s that were analysed
result = bilby.read_in_result(sys.argv[1])
detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
for detector, path, psd in zip(detectors, sys.argv[2:4], sys.argv[4:], strict=True):
    strain = TimeSeries.read(path, format="hdf5.gwosc")
    detector.power_spectral_density = bilby.gw.detector.PowerSpectralDensity(psd_file=psd)
    detector.minimum_frequency, detector.maximum_frequency, detector.strain_data.roll_off = 20, 512, 0.4
    detector.strain_data.set_from_gwpy_timeseries(strain.crop(START, START + 4))

arguments = result.meta_data["likelihood"]["waveform_arguments"] | {"waveform_approximant": "IMRPhenomXHM"}
accurate = bilby.gw.WaveformGenerator(
    4, 4096, START, frequency_domain_source_model=bilby.gw.source.lal_binary_black_hole, waveform_arguments=arguments
)
corrected = wavemend.correct_bilby(result, detectors, accurate, out="out")
print(corrected.meta_data["wavemend"]["verdict"], corrected.log_bayes_factor)
corrected.save_to_file(outdir="out")
