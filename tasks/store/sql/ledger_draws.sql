SELECT
    *,
    draw_id IN (FROM history.ledger_paid) AS paid,
    draw_id IN (
        SELECT draw_id FROM history.ledger_withdrawals
        JOIN history.ledger ON release_id = withdrawn_release WHERE redraw
    ) AS to_redraw
FROM history.ledger_draws ORDER BY draw_id
