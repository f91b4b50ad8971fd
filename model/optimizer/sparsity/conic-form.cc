// SPDX-License-Identifier: GPL-2.0-only

#include "conic-form.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

void
ConicForm::Select(const Subproblem& subproblem, const TaskSet& links)
{
    const ScaledProblem& problem = *subproblem.problem;
    m_subproblem = &subproblem;
    m_cones.Clear();
    m_groups.clear();
    for (int k = 0; k < problem.users; ++k)
    {
        m_cones.Add(2 * problem.users);
    }
    m_stationCone.assign(problem.stations, -1);
    for (int n = 0; n < problem.stations; ++n)
    {
        if (links.CountAtStation(n) == 0)
        {
            continue;
        }
        m_stationCone[n] = m_cones.Add(1 + links.CountAtStation(n) * subproblem.groupSize);
        int position = m_cones.GetFirst(m_stationCone[n]) + 1;
        for (int k = 0; k < problem.users; ++k)
        {
            if (links.Has(k, n))
            {
                m_groups.push_back({k, n, m_cones.Add(1 + subproblem.groupSize), position});
                position += subproblem.groupSize;
            }
        }
    }
    m_constant.assign(m_cones.GetDimension(), 0);
    for (int k = 0; k < problem.users; ++k)
    {
        m_constant[m_cones.GetFirst(k + 1) - 1] = 1;
    }
    for (const Group& group : m_groups)
    {
        const int cone = m_stationCone[group.station];
        m_constant[m_cones.GetFirst(cone)] = std::sqrt(m_subproblem->maxPowerW[group.station]);
    }
}

Table::ConstView
ConicForm::InStationCone(const Vector& z, const Group& group) const
{
    return {&z[group.inStationCone], m_subproblem->groupSize};
}

void
ConicForm::Apply(const ConicVariables& x, Vector& s)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    s.assign(m_cones.GetDimension(), 0);
    Multiply(x.beams, problem.heard, m_heard);
    for (int k = 0; k < problem.users; ++k)
    {
        double* entry = &s[m_cones.GetFirst(k)];
        *entry++ = m_heard[k][k] / std::sqrt(problem.target[k]);
        for (int j = 0; j < problem.users; ++j)
        {
            if (j != k)
            {
                *entry++ = m_heard[j][k];
                *entry++ = m_heard[j][problem.paddedUsers + k];
            }
        }
    }
    for (const Group& group : m_groups)
    {
        const auto beam = m_subproblem->Group(x.beams, group.user, group.station);
        s[m_cones.GetFirst(group.cone)] = x.bounds[group.user][group.station];
        m_cones.Tail(s, group.cone) = beam;
        Table::View(&s[group.inStationCone], beam.size()) = beam;
    }
}

void
ConicForm::CopyFromUserCones(const Vector& z, double ownSign, Table& heard) const
{
    const ScaledProblem& problem = *m_subproblem->problem;
    heard.Reset(problem.paddedUsers, problem.heard.GetWidth());
    for (int k = 0; k < problem.users; ++k)
    {
        const double* entry = &z[m_cones.GetFirst(k)];
        heard[k][k] = ownSign * *entry++ / std::sqrt(problem.target[k]);
        for (int j = 0; j < problem.users; ++j)
        {
            if (j != k)
            {
                heard[j][k] = *entry++;
                heard[j][problem.paddedUsers + k] = *entry++;
            }
        }
    }
}

void
ConicForm::ApplyTransposed(const Vector& z, ConicVariables& x)
{
    const Subproblem& subproblem = *m_subproblem;
    CopyFromUserCones(z, 1, m_heard);
    Multiply(m_heard, subproblem.sent, m_sent);
    subproblem.ResetBeams(x.beams);
    x.bounds.Reset(subproblem.problem->users, subproblem.problem->stations);
    for (const Group& group : m_groups)
    {
        x.bounds[group.user][group.station] = z[m_cones.GetFirst(group.cone)];
        subproblem.Group(x.beams, group.user, group.station) =
            subproblem.Group(m_sent, group.user, group.station) + m_cones.Tail(z, group.cone) +
            InStationCone(z, group);
    }
}

void
ConicForm::FillTerms(NewtonTerms& terms) const
{
    const Subproblem& subproblem = *m_subproblem;
    const int users = subproblem.problem->users;
    const Vector& w = m_cones.GetScalingPoint();
    CopyFromUserCones(w, -1, terms.coupling);
    for (int k = 0; k < users; ++k)
    {
        terms.lambda[k] = m_cones.GetStiffness(k);
        terms.softness[k] = 0.5 / terms.lambda[k];
    }
    terms.stations.clear();
    terms.stationWeight.setConstant(subproblem.proximalWeight);
    for (int n = 0; n < subproblem.problem->stations; ++n)
    {
        if (m_stationCone[n] >= 0)
        {
            const double stiffness = m_cones.GetStiffness(m_stationCone[n]);
            terms.stationWeight[n] += stiffness;
            terms.softness[users + static_cast<int>(terms.stations.size())] = 0.5 / stiffness;
            terms.stations.push_back(n);
        }
    }
    for (const auto& group : m_groups)
    {
        const double head = w[m_cones.GetFirst(group.cone)];
        const double stiffness = m_cones.GetStiffness(group.cone);
        terms.isotropic[group.user][group.station] = stiffness;
        terms.axial[group.user][group.station] = -2 * stiffness / (2 * head * head - 1);
        subproblem.Group(terms.axis, group.user, group.station) = m_cones.Tail(w, group.cone);
        subproblem.Group(terms.stationAxis, group.user, group.station) = InStationCone(w, group);
    }
}

void
ConicForm::EliminateBounds(ConicVariables& x) const
{
    const Vector& w = m_cones.GetScalingPoint();
    for (const Group& group : m_groups)
    {
        const double head = w[m_cones.GetFirst(group.cone)];
        m_subproblem->Group(x.beams, group.user, group.station) +=
            2 * head * x.bounds[group.user][group.station] / (2 * head * head - 1) *
            m_cones.Tail(w, group.cone);
    }
}

void
ConicForm::RecoverBounds(ConicVariables& x) const
{
    const Vector& w = m_cones.GetScalingPoint();
    for (const Group& group : m_groups)
    {
        const double head = w[m_cones.GetFirst(group.cone)];
        const double along = m_cones.Tail(w, group.cone)
                                 .dot(m_subproblem->Group(x.beams, group.user, group.station));
        double& bound = x.bounds[group.user][group.station];
        bound =
            (bound / m_cones.GetStiffness(group.cone) + 2 * head * along) / (2 * head * head - 1);
    }
}

void
ConicForm::FillDuals(const Vector& s, const Vector& z, SparsePoint& point)
{
    const Subproblem& subproblem = *m_subproblem;
    const auto getPrice = [&](int cone) {
        return z[m_cones.GetFirst(cone)] / s[m_cones.GetFirst(cone)];
    };
    CopyFromUserCones(z, 1, m_heard);
    Multiply(m_heard, subproblem.sent, point.constraintGradient);
    for (int k = 0; k < subproblem.problem->users; ++k)
    {
        point.prices.lambda[k] = getPrice(k);
    }
    point.prices.mu.setZero();
    for (const Group& group : m_groups)
    {
        subproblem.Group(point.constraintGradient, group.user, group.station) +=
            InStationCone(z, group);
        point.prices.mu[group.station] = getPrice(m_stationCone[group.station]);
    }
    point.constraintGradient.All() = -point.constraintGradient.All();
    const int size = m_cones.GetDimension();
    point.offset = -Table::ConstView(z.data(), size).dot(Table::View(m_constant.data(), size));
}

void
ConicForm::Start(const Table& beams, ConicVariables& x, Vector& s, Vector& z)
{
    // Every cone starts with the same product s . z: the largest cost of a link in the given beams.
    const Subproblem& subproblem = *m_subproblem;
    const ScaledProblem& problem = *subproblem.problem;
    subproblem.ResetBeams(x.beams);
    x.bounds.Reset(problem.users, problem.stations);
    double product = 0;
    for (const auto& [k, n, cone, position] : m_groups)
    {
        subproblem.Group(x.beams, k, n) = subproblem.Group(beams, k, n);
        const double norm = subproblem.Group(beams, k, n).norm();
        product =
            std::max(product, norm * (subproblem.weight[k][n] + subproblem.proximalWeight * norm));
    }
    Apply(x, s);
    z.assign(s.size(), 0);
    Table::View(s.data(), m_cones.GetDimension()) +=
        Table::View(m_constant.data(), m_cones.GetDimension());
    for (int cone = 0; cone < m_cones.GetCount(); ++cone)
    {
        double& head = s[m_cones.GetFirst(cone)];
        head = std::abs(head) + m_cones.Tail(s, cone).norm();
    }
    for (const auto& [k, n, cone, position] : m_groups)
    {
        const double reach = product / subproblem.weight[k][n];
        x.bounds[k][n] = s[m_cones.GetFirst(cone)] += reach;
        const double amplitude = std::sqrt(problem.linkGain[k][n] / problem.target[k]) *
                                 std::min(reach, std::sqrt(m_subproblem->maxPowerW[n]));
        s[m_cones.GetFirst(k)] = std::max(s[m_cones.GetFirst(k)], amplitude);
    }
    for (int cone = 0; cone < m_cones.GetCount(); ++cone)
    {
        z[m_cones.GetFirst(cone)] = product / s[m_cones.GetFirst(cone)];
    }
}

} // namespace ns3::edge
