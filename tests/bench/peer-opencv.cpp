/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* OpenCV on the stored numbers: area averaging to reduce, since its other filters alias there, and
 * cubic otherwise. */

#include "bench.h"

#include <opencv2/imgproc.hpp>

namespace
{

cv::Mat
wrap (const ResplineImage &picture)
{
  const int depth = picture.format.sample == RESPLINE_SAMPLE_U8 ? CV_8U : CV_32F;

  return { picture.rect.height, picture.rect.width, CV_MAKETYPE (depth, picture.format.channels),
           picture.pixels, static_cast<size_t> (picture.stride) };
}

void
set_threads (Trial *trial)
{
  cv::setNumThreads (trial->entrant->threads);
}

void
resample (Trial *trial)
{
  const Job &job = trial->entrant->job;
  const cv::Mat source = wrap (trial->source);
  cv::Mat result = wrap (trial->result);

  if (job.degrees != 0)
    {
      const cv::Point2f centre ((job.from.width - 1) / 2.0f, (job.from.height - 1) / 2.0f);

      cv::warpAffine (source, result, cv::getRotationMatrix2D (centre, job.degrees, 1),
                      result.size (), cv::INTER_CUBIC, cv::BORDER_REFLECT);
    }
  else
    cv::resize (source, result, result.size (), 0, 0,
                job.to.width < job.from.width ? cv::INTER_AREA : cv::INTER_CUBIC);
}

} // namespace

const Contender contender_opencv = {
  "OpenCV, area or cubic", set_threads, resample, nullptr, nullptr, FALSE
};
